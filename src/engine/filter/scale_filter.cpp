#include "orisco/engine/filter/scale_filter.h"

#include <cmath>

#include "orisco/engine/prefetch.h"
#include "orisco/engine/resample/simd.h"

namespace orisco::engine {

ScaleFilter::ScaleFilter(const Scale& scale, const wavelet::Wavelet& wavelet,
                         const Measure& measure)
    : ScaleFilter(scale,
                  harmonic_kernels(wavelet, scale.ball, scale.grid.spacing, measure.harmonics()),
                  measure) {}

ScaleFilter::ScaleFilter(const Scale& scale, const std::vector<Kernel>& kernels,
                         const Measure& measure)
    : scale_(scale),
      measure_(measure),
      bank_(kernels, scale.tiling),
      noise_gain_(kernels[0].norm() / sphere::isotropic_harmonic * std::sqrt(scale.density)) {}

void ScaleFilter::run(View<const float> image, std::span<const View<float>> channels,
                      Workspace& workspace, Scheduler& scheduler, const IsNeeded& is_needed) const {
  const Box& box = channels[0].box;
  if (scale_.density < 1) {
    const View<float> shrunk = workspace.shrunk.hold(scale_.tiling.source(box));
    scale_.down.resample(image, shrunk, scheduler);
    image = shrunk;
  }
  const std::vector<Box> tiles = scale_.tiling.tiles(box);
  const auto task = [&](int index, int thread) {
    const Box wanted = intersection(tiles[index], box);
    if ((!is_needed || is_needed(wanted)) &&
        run_tile(image, tiles[index], channels, workspace.threads[thread])) {
      return;
    }
    for (const View<float>& channel : channels) {
      clear(channel, wanted);
    }
  };
  scheduler.run(static_cast<int>(tiles.size()), static_cast<double>(box.count()), task);
}

bool ScaleFilter::run_tile(View<const float> image, const Box& tile,
                           std::span<const View<float>> channels,
                           Workspace::PerThread& workspace) const {
  const Box wanted = intersection(tile, channels[0].box);
  const int width = wanted.size(0);
  const auto values_per_x = static_cast<int>(channels.size() * tile_depth);
  float* values = workspace.values.hold(std::ptrdiff_t{2} * width * values_per_x);
  float* rows = values + std::ptrdiff_t{width} * values_per_x;

  // The row that a value of the measure goes to, if its plane is wanted.
  const auto destination = [&](int value, int y) -> float* {
    const int z = tile.begin[2] + plane_of_lane(value % tile_depth);
    return z >= wanted.begin[2] && z < wanted.end[2]
               ? &channels[value / tile_depth](wanted.begin[0], y, z)
               : nullptr;
  };
  const auto measure = [&](const Responses& at) {
    if (!wanted.contains({{at.x, at.y, wanted.begin[2]}, {at.x + 1, at.y + 1, wanted.end[2]}})) {
      return;
    }
    measure_.measure(at.values, at.unit,
                     values + std::ptrdiff_t{at.x - wanted.begin[0]} * values_per_x);
    // Those rows lie far apart, so they are fetched while the measure computes.
    for (int i = at.x - wanted.begin[0]; i < values_per_x; i += width) {
      if (const float* row = destination(i, at.y)) {
        prefetch(row, width);
      }
    }
    if (at.x + 1 < wanted.end[0]) {
      return;
    }
    simd::transpose(values, values_per_x, width, values_per_x, rows, width);
    for (int i = 0; i < values_per_x; ++i) {
      if (float* row = destination(i, at.y)) {
        std::copy_n(rows + std::ptrdiff_t{i} * width, width, row);
      }
    }
  };
  return bank_.convolve(image, tile, workspace.bank, measure);
}

std::vector<std::optional<ScaleFilter>> make_filters(const std::vector<Scale>& scales,
                                                     const wavelet::Wavelet& wavelet,
                                                     const Measure& measure, Scheduler& scheduler) {
  std::vector<std::optional<ScaleFilter>> filters(scales.size());
  scheduler.run(static_cast<int>(scales.size()), 0,
                [&](int i, int /*thread*/) { filters[i].emplace(scales[i], wavelet, measure); });
  return filters;
}

}  // namespace orisco::engine
