#pragma once

#include <string>
#include <vector>

#include "orisco/network/network.h"

/// The measurements as all files, tables and languages name them.
namespace orisco::network {

struct Quantity {
  const char* name;
  /// Of the unit of length.
  int power = 0;
  /// In the place of that unit, for those that are the same for all scans.
  const char* unit = nullptr;

  /// Such as "volume_mm3", or "mean_curvature_per_mm".
  std::string name_in(const std::string& unit_of_length) const;
  /// A value in millimetres, in a unit of so many of those.
  double value_in(double unit_of_length, double value) const;
};

/// A value for each branch; NaN where it has none.
struct Column : Quantity {
  std::vector<double> values;
  bool is_whole = false;
};

/// In the order of the table. Its first release had so many, and then the kinds and the part.
inline constexpr std::size_t first_columns = 7;
std::vector<Column> columns_of(const Network& network);

struct Figure : Quantity {
  double value;
  bool is_whole = false;
};

std::vector<Figure> figures_of(const NetworkMeasures& measures);

}  // namespace orisco::network
