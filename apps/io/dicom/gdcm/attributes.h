#pragma once

#include <map>
#include <optional>
#include <vector>

#include "io/dicom/traits.h"
#include "io/image/samples.h"

namespace gdcm {
class DataSet;
}  // namespace gdcm

namespace orisco::io {

/// The short attributes of a data set, with those of its functional groups.
class Attributes {
 public:
  /// Replaces those that the data set has too.
  void add(const gdcm::DataSet& set);

  std::string_view words(std::uint32_t tag) const;
  /// A list of at least `count` decimal strings; empty if it is absent. Throws
  /// std::invalid_argument.
  std::vector<double> numbers(std::uint32_t tag, std::size_t count, const char* name) const;
  double decimal(std::uint32_t tag, const char* name, double otherwise) const;
  /// For what does no harm if it is unreadable.
  double hint(std::uint32_t tag, double otherwise = 0) const;
  /// An unsigned short.
  int count(std::uint32_t tag, int otherwise = 0) const;
  TraitValue value_of(const Trait& trait) const;

  template <typename T>
  std::optional<T> binary(std::uint32_t tag) const {
    const std::string_view value = bytes(tag);
    return value.size() < sizeof(T) ? std::nullopt : std::optional(load<T>(value.data()));
  }

 private:
  std::string_view bytes(std::uint32_t tag) const;

  std::map<std::uint32_t, std::string> values_;
};

}  // namespace orisco::io
