#include "orisco/sphere/detail.h"

#include <algorithm>
#include <numbers>

#include "orisco/numeric/require.h"

namespace orisco::sphere::detail {

Vector3 checked_unit(const Vector3& direction) {
  const auto [x, y, z] = direction;
  const double largest = std::max({std::abs(x), std::abs(y), std::abs(z)});
  require(largest > 0 && std::isfinite(x) && std::isfinite(y) && std::isfinite(z),
          "a direction must be finite and not zero, but is (", x, ", ", y, ", ", z, ")");
  return normalized({x / largest, y / largest, z / largest});
}

std::vector<Vector3> spiral(int count) {
  constexpr double turn = 2 * std::numbers::pi * (2 - std::numbers::phi);
  std::vector<Vector3> points(count);
  for (int i = 0; i < count; ++i) {
    const double z = 1 - (i + 0.5) / count;
    const double ring = std::sqrt(1 - z * z);
    points[i] = {ring * std::cos(i * turn), ring * std::sin(i * turn), z};
  }
  return points;
}

}  // namespace orisco::sphere::detail
