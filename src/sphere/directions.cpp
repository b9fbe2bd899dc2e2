#include "orisco/sphere/directions.h"

#include <numbers>

#include "orisco/numeric/require.h"

namespace orisco::sphere {

std::vector<Vector3> octant_directions(int rows) {
  require(rows > 0, "a direction set needs at least one row, not ", rows);
  // A triangular lattice, set in from the octant's sides so that mirror images keep their distance.
  // The sine turns even steps along a side into even angles.
  constexpr double inset = 0.5;
  const auto coordinate = [rows](int step) {
    return std::sin(std::numbers::pi / 2 * (step + inset) / (rows - 1 + 3 * inset));
  };
  std::vector<Vector3> directions;
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; i + j < rows; ++j) {
      directions.push_back(
          normalized({coordinate(i), coordinate(j), coordinate(rows - 1 - i - j)}));
    }
  }
  return directions;
}

}  // namespace orisco::sphere
