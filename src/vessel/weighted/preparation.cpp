#include "orisco/vessel/weighted/preparation.h"

#include "orisco/engine/resample/morphology.h"
#include "orisco/vessel/intensities.h"

namespace orisco::vessel::weighted {
namespace {

using engine::Volume;

/// These lengths are in units of the largest radius.
constexpr double bin_length = 1.0 / 3;
constexpr double opening_reach = 1;
constexpr double range_reach = 0.55;

/// A slope answers only where the image's faces mirror it into a roof.
constexpr float slope_share = 0.1F;

Index3 reach_in_bins(const engine::Bins& bins, double length) {
  Index3 reach = engine::reach_of(bins.grid(), length);
  std::ranges::replace(reach, 0, 1);
  return reach;
}

}  // namespace

Preparation::Preparation(const Scan& scan, const Options& options)
    : options_(options),
      filler_(scan, options.max_radius),
      bin_filler_(scan, options.max_radius),
      bins_(scan.grid, bin_length * options.max_radius),
      opening_reach_(reach_in_bins(bins_, opening_reach * options.max_radius)),
      range_reach_(reach_in_bins(bins_, range_reach * options.max_radius)) {}

bool Preparation::needs_background() const {
  return options_.remove_background || std::isfinite(options_.limit);
}

Box Preparation::around(const Box& bins, const Index3& reach) const {
  return intersection(grown(bins, reach), bins_.grid().box());
}

Box Preparation::bins_for(const Box& box) const {
  return around(around(around(bins_.up().source(box), range_reach_), opening_reach_),
                opening_reach_);
}

Box Preparation::source(const Box& box) const {
  return filler_.source(needs_background() ? hull(box, bins_.source(bins_for(box))) : box);
}

Preparation::Background Preparation::background_of(const Box& box, engine::Scheduler& scheduler) {
  const Box ranged = bins_.up().source(box);
  const Box opened = around(ranged, range_reach_);
  const View<const float> means = bins_.gather(
      bins_for(box), [&](View<float> voxels) { bin_filler_.read(voxels, scheduler); }, scheduler);
  Background background;
  // The opening's box may overhang the image, so that a slope stays background up to a corner.
  background.opening =
      dilated(eroded(means, opening_reach_, grown(opened, opening_reach_), scheduler),
              opening_reach_, opened, scheduler);
  background.lows = eroded(background.opening, range_reach_, ranged, scheduler);
  background.highs = dilated(background.opening, range_reach_, ranged, scheduler);
  return background;
}

std::vector<float> Preparation::edge_heights(const Box& box, engine::Scheduler& scheduler) {
  const Background background = background_of(box, scheduler);
  std::vector<float> heights;
  engine::for_each_voxel(background.lows.box, [&](int x, int y, int z) {
    const float level = background.opening(x, y, z);
    const float above = background.highs(x, y, z) - level;
    const float below = level - background.lows(x, y, z);
    heights.push_back(std::abs(above - below) + slope_share * (above + below));
  });
  return heights;
}

void Preparation::read(View<float> view, engine::Scheduler& scheduler) {
  filler_.read(view, scheduler);
  if (!needs_background()) {
    return;
  }
  const Background background = background_of(view.box, scheduler);
  const float limit = to_float(options_.limit);
  std::vector<std::array<engine::Scratch, 3>> scratch(scheduler.threads());
  scheduler.run_planes(view.box, [&](int z, int thread) {
    const View<float> plane = engine::plane_of(view, z);
    const View<float> high = scratch[thread][0].hold(plane.box);
    bins_.up().resample_plane(background.highs, high, scratch[thread][2]);
    if (!options_.remove_background) {
      std::ranges::transform(plane, high, plane.begin(), [limit](float value, float top) {
        return std::min(value, top + limit);
      });
      return;
    }
    const View<float> low = scratch[thread][1].hold(plane.box);
    bins_.up().resample_plane(background.lows, low, scratch[thread][2]);
    for (std::ptrdiff_t i = 0, count = plane.box.count(); i < count; ++i) {
      const float level = std::min(std::max(plane.data[i], low.data[i]), high.data[i]);
      plane.data[i] = std::min(std::max(plane.data[i] - level, -limit), limit);
    }
  });
}

std::size_t Preparation::bytes(const Box& box, int threads) const {
  std::size_t sum = filler_.bytes(box, threads);
  if (needs_background()) {
    const Box bins = bins_for(box);
    sum += bins_.bytes(bins, threads) + 3 * engine::bytes_of(grown(bins, opening_reach_)) +
           bin_filler_.bytes(bins_.largest_read(bins), threads);
  }
  return sum;
}

}  // namespace orisco::vessel::weighted
