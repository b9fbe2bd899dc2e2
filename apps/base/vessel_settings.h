#pragma once

#include <span>
#include <variant>

#include "base/option.h"
#include "orisco/vessel/vesselness.h"

namespace orisco {

/// A member of VesselnessSettings, as users give it and read it. The command line, its reference,
/// Slicer's panels and Python's keywords all come from these.
struct Setting {
  using Number = std::optional<double>;
  /// In millimetres, or on the command line with a unit.
  struct Length {
    Number* value;
  };
  /// NaN is spelled "none" on the command line.
  struct NumberOrNone {
    Number* value;
  };
  /// The option's three words stand for unset, false and true.
  struct Switch {
    std::optional<bool>* value;
  };
  using Member =
      std::variant<bool*, int*, Number*, Length, NumberOrNone, Switch, std::vector<double>*,
                   std::optional<Interval>*, std::optional<Model>*>;

  Member (*member)(VesselnessSettings&);
  Option option;
  /// The one method that it tells something about, if not all.
  std::optional<VesselnessMethod> method{};

  /// The name in Python.
  std::string keyword() const;
};

/// In the order in which a run prints them.
std::span<const Setting> vessel_settings();

const Setting& setting_named(std::string_view name);

/// For std::visit.
template <typename... Cases>
struct Overloads : Cases... {
  using Cases::operator()...;
};
template <typename... Cases>
Overloads(Cases...) -> Overloads<Cases...>;

}  // namespace orisco
