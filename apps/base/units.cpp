#include "base/units.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/words.h"
#include "orisco/numeric/require.h"

namespace orisco {
namespace {

struct Unit {
  double length;
  /// In lower case, with the short name first.
  std::string_view names;
};

// The micro sign comes in UTF-8, Latin-1, Greek, and escaped by ImageJ.
constexpr std::array known_units{
    Unit{1e3, "m meter metre"},
    Unit{25.4, "in inch inche"},
    Unit{10, "cm centimeter centimetre"},
    Unit{1, "mm millimeter millimetre"},
    Unit{micrometre, "um micron micrometer micrometre \xC2\xB5m \xB5m \xCE\xBCm \\u00b5m \\u03bcm"},
    Unit{1e-6, "nm nanometer nanometre"},
    Unit{1e-7, "angstrom \xC3\x85 \xC5 \xE2\x84\xAB \\u00c5"},
    Unit{1e-9, "pm picometer picometre"}};

}  // namespace

std::optional<double> millimetres(std::string_view name) {
  std::string singular = lower_case(trimmed(name));
  if (singular.size() > 3 && singular.ends_with('s')) {
    singular.pop_back();
  }
  for (const Unit& unit : known_units) {
    if (std::ranges::count(split(unit.names, " "), singular) > 0) {
      return unit.length;
    }
  }
  return std::nullopt;
}

std::string unit_name(double unit) {
  const auto* found = std::ranges::find(known_units, unit, &Unit::length);
  return found == known_units.end() ? "" : std::string(split(found->names, " ")[0]);
}

GivenLength parse_length(std::string_view word, std::string_view name,
                         std::optional<double> voxel) {
  const std::size_t end = word.find_last_of("0123456789.") + 1;
  const std::string suffix = lower_case(trimmed(word.substr(end)));
  const bool in_voxels = std::ranges::count(split("vox voxel voxels", " "), suffix) > 0;
  const std::optional<double> unit =
      in_voxels ? voxel : millimetres(suffix.empty() ? "mm" : suffix);
  const std::optional<double> value = to_number(word.substr(0, end));
  require(value && unit, name, " takes a number, with or without a unit such as mm",
          voxel ? ", um or vox" : " or um", ", not '", trimmed(word), "'");
  return {decimal_product(*value, *unit), in_voxels ? 1 : *unit};
}

double decimal_product(double value, double factor) {
  double product = value * factor;
  if (factor != 1) {
    std::array<char, 32> digits{};
    const auto written =
        std::to_chars(digits.begin(), digits.end(), product, std::chars_format::general, 15);
    std::from_chars(digits.begin(), written.ptr, product);
  }
  return product;
}

}  // namespace orisco
