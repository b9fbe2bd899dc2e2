#include "orisco/vessel/weighted/survey.h"

#include "orisco/engine/survey/probe.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/intensities.h"
#include "orisco/vessel/settings.h"
#include "orisco/vessel/weighted/preparation.h"

namespace orisco::vessel::weighted {
namespace {

using engine::Scheduler;
using engine::Volume;

/// The side of a block, and the width of its rim, in largest radii.
constexpr double block_side = 6.5;
constexpr double rim = 0.7;

}  // namespace

Survey::Survey(const Scan& scan, Interval radii, const Execution& execution)
    : scheduler_(execution),
      max_radius_(radii.high),
      sample_(engine::take_sample(scan, block_side * radii.high, scheduler_)),
      wavelet_(quick_wavelet()),
      ladder_(radii, {1}, wavelet_),
      scales_(ladder_.scales(wavelet_, sample_.grid)),
      measure_(wavelet_, false),
      filters_(engine::make_filters(scales_, wavelet_, measure_, scheduler_)) {}

Volume<float> Survey::prepared(int block, bool remove_background, Scheduler& alone) const {
  Volume<float> image(sample_.grid.box());
  Preparation(scan_of(sample_.grid, sample_.blocks[block].data),
              {max_radius_, remove_background, HUGE_VAL})
      .read(image, alone);
  return image;
}

std::optional<double> Survey::lift_dark_rim() {
  return vessel::lift_dark_rim(sample_, scheduler_);
}

double Survey::noise() {
  return engine::estimate_noise(sample_, scheduler_);
}

double Survey::edge_height() {
  Values heights(sample_.blocks.size());
  for_each_block(sample_, scheduler_, 0.1, [&](int block, Scheduler& alone) {
    heights[block] = Preparation(scan_of(sample_.grid, sample_.blocks[block].data),
                                 {max_radius_, true, HUGE_VAL})
                         .edge_heights(interior(sample_, rim * max_radius_), alone);
  });
  return quantile(joined(heights), 0.98);
}

Survey::Tubes Survey::tubes(bool remove_background, double noise) {
  Values contrasts(sample_.blocks.size());
  std::vector<Values> bands(scales_.size(), contrasts);
  std::vector<Values> measures = bands;
  for_each_block(sample_, scheduler_, 0.9, [&](int block, Scheduler& alone) {
    const std::vector<Index3> probed = places(sample_, block, rim * max_radius_);
    Volume<float> image = prepared(block, true, alone);
    for (const auto [x, y, z] : probed) {
      contrasts[block].push_back(image(x, y, z));
    }
    if (!remove_background) {
      image = prepared(block, false, alone);
    }
    for (std::size_t rung = 0; rung < scales_.size(); ++rung) {
      Values channels = probe(*filters_[rung], image, probed, alone);
      bands[rung][block] = std::move(channels[TubeMeasure::band]);
      measures[rung][block] = std::move(channels[TubeMeasure::tube]);
    }
  });

  Tubes found{std::vector<Rung>(scales_.size()), 0};
  Values sure_contrasts(scales_.size());
  const std::vector<float> contrast = joined(contrasts);
  scheduler_.run(static_cast<int>(scales_.size()), 0, [&](int rung, int /*thread*/) {
    const std::vector<float> band = joined(bands[rung]);
    const std::vector<float> measure = joined(measures[rung]);
    // In a clean image the vessels' own ringing would pass for clutter, hence the cap.
    const double clutter =
        std::min(robust_deviation(band), 12 * noise * filters_[rung]->noise_gain());
    double sum = 0;
    for (std::size_t i = 0; i < band.size() && clutter > 0; ++i) {
      const double excess = std::max(std::min(band[i], measure[i]) / clutter - 3, 0.0);
      sum += excess * excess / static_cast<double>(band.size());
      if (excess > 1) {
        sure_contrasts[rung].push_back(contrast[i]);
      }
    }
    found.rungs[rung] = {ladder_.rungs()[rung].radius, std::sqrt(sum)};
  });
  // The finest scales with enough to show count vessels by their length, and blobs hardly at all.
  constexpr std::size_t fewest = 200;
  std::vector<float> sure;
  for (std::size_t rung = 0; rung < scales_.size() && sure.size() < fewest; ++rung) {
    sure = sure_contrasts[rung];
  }
  found.contrast = sure.size() < fewest ? 0 : std::max(0.0, quantile(sure, 0.5));
  return found;
}

std::size_t Survey::bytes(const Grid& grid, Interval radii, int threads) {
  // Each rung keeps two values for a quarter of the voxels.
  const auto rungs = static_cast<int>(2 * std::log2(radii.high / radii.low)) + 2;
  return engine::sample_bytes(grid, block_side * radii.high, 3 + rungs / 2, threads);
}

}  // namespace orisco::vessel::weighted
