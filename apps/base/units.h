#pragma once

#include <optional>
#include <string>
#include <string_view>

/// Units of length. A unit is given by its length in millimetres.
namespace orisco {

inline constexpr double micrometre = 1e-3;

/// The unit of a name such as "micron", if it is known.
std::optional<double> millimetres(std::string_view name);
/// A short name in ASCII, such as "um", that millimetres() knows.
std::string unit_name(double unit);

struct GivenLength {
  double millimetres;
  /// The one that was named; 1 for none, and for voxels.
  double unit;
};

/// Of a word such as "0.5", "12um" or, if a voxel's size is given, "8vox". Throws
/// std::invalid_argument, with the name of what was asked for.
GivenLength parse_length(std::string_view word, std::string_view name,
                         std::optional<double> voxel = {});

/// The product without the error of binary fractions: 0.497 micrometres are 0.000497 to the bit.
double decimal_product(double value, double factor);

}  // namespace orisco
