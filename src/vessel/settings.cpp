#include "orisco/vessel/settings.h"

#include <algorithm>
#include <cmath>

#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/gate.h"
#include "orisco/vessel/ladder.h"

namespace orisco {
namespace {

void check_radius(const char* name, std::optional<double> radius, Interval limits) {
  if (!radius) {
    return;
  }
  require_positive(name, *radius);
  constexpr double slack = 1 + 1e-3;  // The limits are printed with four digits.
  require(*radius * slack >= limits.low && *radius <= limits.high * slack, "the ", name, " ",
          *radius, " does not fit this grid, which holds radii from ", printable(limits.low),
          " to ", printable(limits.high), " in the unit of its spacing");
}

}  // namespace

wavelet::Design vesselness_wavelet() {
  return {.profile = wavelet::power_profile(4, 2), .degree = 6, .series_order = 14};
}

void check(const VesselnessSettings& settings, const Grid& grid) {
  check_grid(grid);
  require_positive("contrast", settings.contrast.value_or(1));
  require_not_negative("noise", settings.noise.value_or(0));
  require(settings.limit.value_or(1) > 0, "the limit must be positive, not ",
          settings.limit.value_or(1));
  for (const double weight : settings.weights) {
    require_positive("weight of a scale", weight);
  }
  if (const auto& window = settings.window) {
    require(window->low < window->high, "the window's low end ", window->low,
            " must be below its high end ", window->high);
  }
  const auto& min = settings.min_radius;
  const auto& max = settings.max_radius;
  require(!(min && max && *min > *max), "the minimum radius ", min.value_or(0),
          " is above the maximum radius ", max.value_or(0));
  check_radius("minimum radius", min, vessel::radius_limits(grid));
  check_radius("maximum radius", max, vessel::radius_limits(grid));
}

Interval vessel::radius_limits(const Grid& grid) {
  const auto& [x, y, z] = grid.spacing;
  return {std::ranges::min(grid.spacing) / 2,
          median({x * grid.size[0], y * grid.size[1], z * grid.size[2]}) / 2};
}

Interval vessel::widest_radii(const VesselnessSettings& settings, const Grid& grid) {
  constexpr Interval in_voxels{1.15, 7.4};
  const Interval limits = radius_limits(grid);
  // A vessel's cross-section spans two axes, so the middle spacing tells what a grid resolves.
  const double voxel = median(grid.spacing);
  // Thick slices hide no wide vessel, but they do come with wider ones.
  const double wide_voxel = std::sqrt(voxel * std::ranges::max(grid.spacing));
  // An end left open keeps at least an octave from the other.
  const double high = settings.max_radius.value_or(printable(std::min(
      std::max(in_voxels.high * wide_voxel, 2 * settings.min_radius.value_or(0)), limits.high)));
  const double low = settings.min_radius.value_or(
      std::min(high, printable(std::max(std::min(in_voxels.low * voxel, high / 2), limits.low))));
  return {low, std::max(low, high)};
}

Index3 vessel::overlap(const VesselnessSettings& settings, const Grid& grid) {
  // In samples, beyond the kernels and the gate: the tails of resampling down and up again.
  constexpr int tails = 4;
  const wavelet::Wavelet wavelet(settings.wavelet);
  const Ladder ladder(widest_radii(settings, grid), {1}, wavelet);
  Index3 voxels{};
  for (const auto& rung : ladder.rungs()) {
    const engine::Scale scale(wavelet, rung.ball, grid);
    for (int axis = 0; axis < 3; ++axis) {
      const int samples = scale.tiling.halo()[axis] + Gate::reach(scale, rung.radius)[axis] + tails;
      const double reach = std::ceil(samples * scale.grid.spacing[axis] / grid.spacing[axis]);
      voxels[axis] = std::max(voxels[axis], static_cast<int>(reach));
    }
  }
  return voxels;
}

}  // namespace orisco
