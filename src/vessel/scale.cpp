#include "orisco/vessel/scale.h"

#include <cmath>
#include <numbers>

#include "orisco/engine/filter_bank.h"
#include "orisco/engine/scale_grid.h"

namespace orisco::vessel {
namespace {

using engine::tile_depth;

void clear(const ScaleMaps& maps) {
  std::ranges::fill(maps.band, 0);
  std::ranges::fill(maps.tube, 0);
  std::ranges::fill(maps.direction, Direction{0, 0, 1});
}

void measure_row(const engine::ResponseRow& row, const TubeMeasure& measure,
                 const ScaleMaps& maps) {
  constexpr auto per_first_harmonic = static_cast<float>(2 / std::numbers::inv_sqrtpi);
  // Where the image is flat, this share of the tile's range is all that rounding leaves.
  constexpr float rounding = 1e-6F;
  const Box& tile = maps.band.box;
  const float* responses = row.values;
  simd::Tubes tubes;
  for (int x = tile.begin[0]; x < tile.end[0]; ++x) {
    measure.measure(responses, tubes);
    for (int lane = 0; lane < tile_depth; ++lane) {
      const int z = tile.begin[2] + engine::plane_of_lane(lane);
      if (z >= tile.end[2]) {
        continue;
      }
      const float band = responses[lane] * per_first_harmonic;
      maps.band(x, row.y, z) = std::abs(band) > rounding ? band * row.unit : 0;
      maps.tube(x, row.y, z) = tubes.strength[lane] * row.unit;
      if (maps.direction) {
        maps.direction(x, row.y, z) = measure.direction(responses, tubes, lane);
      }
    }
    responses += measure.harmonics().size() * tile_depth;
  }
}

}  // namespace

Scale::Scale(const wavelet::Wavelet& wavelet, double ball, const Grid& grid, const Box& target)
    : wavelet_(wavelet),
      ball_(ball),
      image_size_(grid.size),
      grid_(engine::grid_for_ball(grid, ball)),
      tiling_(grid_.size, engine::kernel_halo(wavelet, ball, grid_.spacing)),
      up_(grid_.size, grid.size, target, engine::band_limited),
      down_(grid.size, grid_.size, tiling_.source(up_.source()), engine::band_limited) {}

bool Scale::is_resampled() const {
  return grid_.size != image_size_;
}

double Scale::tiles_cost() const {
  return static_cast<double>(up_.source().count());
}

double Scale::resampling_cost() const {
  constexpr double relative_to_tiles = 0.03;
  return is_resampled() ? relative_to_tiles * static_cast<double>(up_.target().count()) : 0;
}

double Scale::cost() const {
  return tiles_cost() + 2 * resampling_cost();
}

void Scale::run(const Job& job, engine::Scheduler& scheduler) const {
  if (!is_resampled()) {
    measure_tiles(job, scheduler);
    return;
  }
  const ScaleMaps coarse(up_.source(), job.with_direction);
  const auto collect = [&](const ScaleMaps& tile) {
    const Box wanted = intersection(tile.band.box, coarse.band.box);
    engine::copy(tile.band, coarse.band, wanted);
    engine::copy(tile.tube, coarse.tube, wanted);
    if (job.with_direction) {
      engine::copy(tile.direction, coarse.direction, wanted);
    }
  };
  measure_tiles({down_.resample(job.image, scheduler, resampling_cost()), job.measure, job.dark,
                 job.with_direction, collect},
                scheduler);
  deliver_enlarged(coarse, job, scheduler);
}

void Scale::measure_tiles(const Job& job, engine::Scheduler& scheduler) const {
  auto kernels = engine::harmonic_kernels(wavelet_, ball_, grid_.spacing, job.measure.harmonics());
  if (job.dark) {
    for (engine::Kernel& kernel : kernels) {
      std::ranges::transform(kernel.octant, kernel.octant.begin(), std::negate());
    }
  }
  const engine::FilterBank bank(kernels, tiling_);
  const std::vector<Box> tiles = tiling_.tiles(up_.source());
  scheduler.run(
      static_cast<int>(tiles.size()), tiles_cost(), [&] { return bank.make_workspace(); },
      [&](int index, engine::FilterBank::Workspace& workspace) {
        const ScaleMaps maps(tiles[index], job.with_direction);
        const auto visit = [&](const engine::ResponseRow& row) {
          measure_row(row, job.measure, maps);
        };
        if (!bank.convolve(job.image, tiles[index], workspace, visit)) {
          clear(maps);
        }
        job.deliver(maps);
      });
}

void Scale::deliver_enlarged(const ScaleMaps& coarse, const Job& job,
                             engine::Scheduler& scheduler) const {
  const Box& target = up_.target();
  scheduler.run(
      target.size(2), resampling_cost(), [&] { return up_.make_workspace(); },
      [&](int plane, engine::Resampler::Workspace& workspace) {
        const int z = target.begin[2] + plane;
        const ScaleMaps maps(engine::plane_of(target, z), job.with_direction);
        up_.resample_plane(coarse.band, z, maps.band, workspace);
        up_.resample_plane(coarse.tube, z, maps.tube, workspace);
        if (job.with_direction) {
          engine::for_each_voxel(maps.direction.box, [&](int x, int y, int /*z*/) {
            maps.direction(x, y, z) =
                coarse.direction(up_.nearest(0, x), up_.nearest(1, y), up_.nearest(2, z));
          });
        }
        job.deliver(maps);
      });
}

}  // namespace orisco::vessel
