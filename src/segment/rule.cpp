#include "orisco/segment/rule.h"

#include "orisco/engine/volume.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/readout/inference/likeness.h"
#include "orisco/vessel/settings.h"

namespace orisco::segment {
namespace {

/// In median spacings: the read-out sees no vessel as thinner than this.
constexpr double resolved_radius = 1.15;

double down_to_a_byte(double level) {
  return from_byte(static_cast<std::uint8_t>(255 * level));
}

}  // namespace

bool takes_probability(const VesselnessSettings& settings, std::optional<double> threshold) {
  return !threshold && !vessel::is_weighted(settings);
}

Rule::Rule(const VesselnessSettings& settings, std::optional<double> threshold, const Grid& grid) {
  if (takes_probability(settings, threshold)) {
    stated_levels = vessel::readout::mask_levels(settings, grid);
    levels = {down_to_a_byte(stated_levels->low), down_to_a_byte(stated_levels->high)};
  } else if (threshold) {
    stated_levels = levels = Interval{*threshold, *threshold};
  }
  const double resolved =
      vessel::is_weighted(settings) ? 0 : resolved_radius * median(grid.spacing);
  const double radius = std::max(settings.min_radius.value(), resolved);
  fewest_voxels = std::max(4.0, 10 * std::pow(radius, 3) / engine::voxel_volume(grid));
}

}  // namespace orisco::segment
