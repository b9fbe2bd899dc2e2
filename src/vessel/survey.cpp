#include "orisco/vessel/survey.h"

#include "orisco/engine/probe.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/preparation.h"

namespace orisco::vessel {
namespace {

using engine::Scheduler;
using engine::Volume;

/// The side of a block, and the width of its rim, in largest radii.
constexpr double block_side = 6.5;
constexpr double rim = 0.7;

/// Degree 2 costs a fifth of the full measure, and ranks the scales alike.
wavelet::Design quick_design() {
  wavelet::Design design = vesselness_wavelet();
  design.degree = 2;
  design.series_order = 12;
  return design;
}

bool is_beside_a_gap(View<const float> block, int x, int y, int z) {
  return !std::isfinite(block(x - 1, y, z) + block(x + 1, y, z) + block(x, y - 1, z) +
                        block(x, y + 1, z) + block(x, y, z - 1) + block(x, y, z + 1));
}

}  // namespace

Survey::Survey(const Scan& scan, Interval radii, const Execution& execution)
    : scheduler_(execution),
      max_radius_(radii.high),
      sample_(engine::take_sample(scan, block_side * radii.high)),
      wavelet_(quick_design()),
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
  const auto is_finite = [](float value) { return std::isfinite(value); };
  if (std::ranges::all_of(sample_.blocks, [&](const auto& block) {
        return std::ranges::all_of(block, is_finite);
      })) {
    return std::nullopt;
  }
  std::vector<float> outer;
  std::vector<float> inner;
  for (const Volume<float>& block : sample_.blocks) {
    engine::for_each_voxel(grown(block.box, {-1, -1, -1}), [&](int x, int y, int z) {
      if (is_finite(block(x, y, z))) {
        (is_beside_a_gap(block, x, y, z) ? outer : inner).push_back(block(x, y, z));
      }
    });
  }
  // The rim must count, and reach further below the low end than that lies below the middle.
  const double low_end = quantile(inner, 0.05);
  if (inner.empty() || 100 * outer.size() < inner.size() ||
      low_end - quantile(outer, 0.05) <= quantile(inner, 0.5) - low_end) {
    return std::nullopt;
  }
  // Only noise is cut off, so a darker part of the organ keeps its vessels.
  const double floor = printable(std::min(quantile(inner, 0.25), low_end + noise()));
  for (const Volume<float>& block : sample_.blocks) {
    std::ranges::replace_if(
        block, [&](float value) { return is_finite(value) && value < floor; },
        static_cast<float>(floor));
  }
  return floor;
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

}  // namespace orisco::vessel
