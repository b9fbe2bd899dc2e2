#include "orisco/vessel/survey.h"

#include "orisco/engine/morphology.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/preparation.h"

namespace orisco::vessel {
namespace {

using engine::Scheduler;
using engine::Volume;

/// The side of a block, in largest radii.
constexpr double block_side = 6.5;

/// Degree 2 costs a fifth of the full measure, and ranks the scales alike.
wavelet::Design quick_design() {
  wavelet::Design design = vesselness_wavelet();
  design.degree = 2;
  design.series_order = 12;
  return design;
}

/// A block without its rim, where mirroring doubles the noise.
Box interior(const Grid& grid, double max_radius) {
  Index3 inwards = engine::reach_of(grid, 0.7 * max_radius);
  for (int axis = 0; axis < 3; ++axis) {
    inwards[axis] = -std::min(inwards[axis], grid.size[axis] / 6);
  }
  return grown(grid.box(), inwards);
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

void Survey::for_each_block(double cost, const std::function<void(int, Scheduler&)>& task) {
  scheduler_.run(static_cast<int>(sample_.blocks.size()), cost, [&](int block, int /*thread*/) {
    Scheduler alone({.threads = 1});
    task(block, alone);
  });
}

std::vector<Index3> Survey::places(int block) const {
  std::vector<Index3> result;
  const Box box = interior(sample_.grid, max_radius_);
  for (int z = box.begin[2]; z < box.end[2]; ++z) {
    for (int y = box.begin[1] + z % 2; y < box.end[1]; y += 2) {
      for (int x = box.begin[0] + z % 2; x < box.end[0]; x += 2) {
        if (std::isfinite(sample_.blocks[block](x, y, z))) {
          result.push_back({x, y, z});
        }
      }
    }
  }
  return result;
}

Volume<float> Survey::prepared(int block, bool remove_background, Scheduler& alone) const {
  Volume<float> image(sample_.grid.box());
  Preparation(scan_of(sample_.grid, sample_.blocks[block].data),
              {max_radius_, remove_background, HUGE_VAL})
      .read(image, alone);
  return image;
}

std::array<std::vector<float>, 2> Survey::probe(View<const float> image, std::size_t rung,
                                                const std::vector<Index3>& places,
                                                Scheduler& alone) const {
  const Volume<float> band(scales_[rung].grid.box());
  const Volume<float> tube(band.box);
  engine::ScaleFilter::Workspace workspace(alone);
  filters_[rung]->run(image, std::array<View<float>, 2>{band, tube}, workspace, alone);
  const engine::Resampler& up = scales_[rung].up;
  std::array<std::vector<float>, 2> values;
  for (const Index3& place : places) {
    const std::ptrdiff_t i =
        &band(up.nearest(0, place[0]), up.nearest(1, place[1]), up.nearest(2, place[2])) -
        band.data;
    values[0].push_back(band.data[i]);
    values[1].push_back(tube.data[i]);
  }
  return values;
}

double Survey::noise() {
  // Noise is often smooth from voxel to voxel, so it is gauged where thin vessels live.
  std::size_t rung = 0;
  while (rung + 1 < scales_.size() &&
         ladder_.rungs()[rung].radius < 1.35 * median(sample_.grid.spacing)) {
    ++rung;
  }
  Values bands(sample_.blocks.size());
  for_each_block(0.2, [&](int block, Scheduler& alone) {
    bands[block] = probe(prepared(block, false, alone), rung, places(block), alone)[0];
  });
  return robust_deviation(joined(bands)) / filters_[rung]->noise_gain();
}

double Survey::edge_height() {
  Values heights(sample_.blocks.size());
  for_each_block(0.05, [&](int block, Scheduler& alone) {
    heights[block] = Preparation(scan_of(sample_.grid, sample_.blocks[block].data),
                                 {max_radius_, true, HUGE_VAL})
                         .edge_heights(interior(sample_.grid, max_radius_), alone);
  });
  return quantile(joined(heights), 0.98);
}

Survey::Tubes Survey::tubes(bool remove_background, double noise) {
  Values contrasts(sample_.blocks.size());
  std::vector<Values> bands(scales_.size(), contrasts);
  std::vector<Values> measures = bands;
  for_each_block(0.75, [&](int block, Scheduler& alone) {
    const std::vector<Index3> probed = places(block);
    Volume<float> image = prepared(block, true, alone);
    for (const auto [x, y, z] : probed) {
      contrasts[block].push_back(image(x, y, z));
    }
    if (!remove_background) {
      image = prepared(block, false, alone);
    }
    for (std::size_t rung = 0; rung < scales_.size(); ++rung) {
      std::tie(bands[rung][block], measures[rung][block]) =
          std::tuple_cat(probe(image, rung, probed, alone));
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
  constexpr std::size_t copies_of_sample = 5;
  constexpr std::size_t copies_of_block = 6;
  constexpr std::size_t tile_bytes = 4U << 20U;
  const std::ptrdiff_t voxels = std::min(engine::sample_voxels(grid), 2 * grid.box().count());
  const Box block{{}, engine::block_size(grid, block_side * radii.high)};
  const auto busy = std::clamp<std::ptrdiff_t>(voxels / block.count(), 1, threads);
  return copies_of_sample * voxels * sizeof(float) +
         busy * (copies_of_block * engine::bytes_of(block) + tile_bytes);
}

}  // namespace orisco::vessel
