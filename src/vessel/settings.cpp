#include <algorithm>
#include <cmath>

#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/vesselness.h"

namespace orisco {
namespace {

/// The radii that a grid can hold: from one voxel across to as wide as the image.
Interval radius_limits(const Grid& grid) {
  const auto& [x, y, z] = grid.spacing;
  return {std::ranges::min(grid.spacing) / 2,
          median({x * grid.size[0], y * grid.size[1], z * grid.size[2]}) / 2};
}

void check_radius(const char* name, std::optional<double> radius, Interval limits) {
  if (!radius) {
    return;
  }
  require_positive(name, *radius);
  constexpr double slack = 1 + 1e-5;  // The limits are printed with six digits.
  require(*radius * slack >= limits.low && *radius <= limits.high * slack, "the ", name, " ",
          *radius, " does not fit this grid, which holds radii from ", limits.low, " to ",
          limits.high, " in the unit of its spacing");
}

}  // namespace

Interval vesselness_radii(const VesselnessSettings& settings, const Grid& grid) {
  check_grid(grid);
  require_positive("contrast", settings.contrast.value_or(1));
  if (const auto& window = settings.window) {
    require(window->low < window->high, "the window's low end ", window->low,
            " must be below its high end ", window->high);
  }
  const auto& min = settings.min_radius;
  const auto& max = settings.max_radius;
  require(!(min && max && *min > *max), "the minimum radius ", min.value_or(0),
          " is above the maximum radius ", max.value_or(0));
  const Interval limits = radius_limits(grid);
  check_radius("minimum radius", min, limits);
  check_radius("maximum radius", max, limits);

  // A vessel's cross-section spans two axes, so the middle spacing tells what a grid resolves.
  const double voxel = median(grid.spacing);
  // An end left open keeps at least an octave from the other.
  const double high =
      max.value_or(std::min(std::max(5.6 * voxel, 2 * min.value_or(0)), limits.high));
  const double low = min.value_or(std::max(std::min(1.4 * voxel, high / 2), limits.low));
  return {std::min(low, high), high};
}

}  // namespace orisco
