#include "orisco/engine/filter/scale_filter.h"

#include <cmath>

#include "orisco/engine/lattice.h"
#include "orisco/engine/prefetch.h"
#include "orisco/engine/resample/transpose_simd.h"

namespace orisco::engine {
namespace {

bool is_in_any(const Responses& at, View<const std::uint8_t> columns) {
  const auto is_marked = [&](int lane) {
    const auto [x, y, z] = at.voxel(lane);
    return y < columns.box.end[1] && columns(x, y, 0) != 0;
  };
  return is_marked(0) || is_marked(1);
}

}  // namespace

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
                      Workspace& workspace, Scheduler& scheduler, const Demand& demand) const {
  if (scale_.density < 1) {
    const View<float> shrunk = workspace.shrunk.hold(scale_.tiling.source(channels[0].box));
    scale_.down.resample(image, shrunk, scheduler);
    image = shrunk;
  }
  run_tiles(image, channels, workspace, scheduler, demand);
}

void ScaleFilter::run_tiles(View<const float> image, std::span<const View<float>> channels,
                            Workspace& workspace, Scheduler& scheduler,
                            const Demand& demand) const {
  const Box& box = channels[0].box;
  const std::vector<Box> tiles = scale_.tiling.tiles(box);
  const auto task = [&](int index, int thread) {
    const Box wanted = intersection(tiles[index], box);
    if ((!demand.is_needed || demand.is_needed(wanted)) &&
        run_tile(image, tiles[index], channels, demand.columns, workspace.threads[thread])) {
      return;
    }
    for (const View<float>& channel : channels) {
      clear(channel, wanted);
    }
  };
  scheduler.run(static_cast<int>(tiles.size()), static_cast<double>(box.count()), task);
}

bool ScaleFilter::run_tile(View<const float> image, const Box& tile,
                           std::span<const View<float>> channels, View<const std::uint8_t> columns,
                           Workspace::PerThread& workspace) const {
  const Box wanted = intersection(tile, channels[0].box);
  const int width = wanted.size(0);
  const auto values_per_x = static_cast<int>(channels.size() * tile_lanes);
  float* values = workspace.values.hold(std::ptrdiff_t{width} * (values_per_x + 1));
  float* unwanted = values + std::ptrdiff_t{width} * values_per_x;
  // The rows that the values of the measure go to.
  std::vector<float*> rows(values_per_x);
  bool is_any_wanted = false;
  const auto find_rows = [&](const Responses& at) {
    is_any_wanted = false;
    for (int lane = 0; lane < tile_lanes; ++lane) {
      const auto [x, y, z] = at.voxel(lane);
      const bool is_wanted = holds(wanted, {x, y, z});
      is_any_wanted = is_any_wanted || is_wanted;
      const std::ptrdiff_t offset = is_wanted ? &channels[0](x, y, z) - channels[0].data : 0;
      for (std::size_t i = 0; i < channels.size(); ++i) {
        rows[i * tile_lanes + lane] = is_wanted ? channels[i].data + offset : unwanted;
      }
    }
  };
  const auto measure = [&](const Responses& at) {
    const int column = at.first[0] - wanted.begin[0];
    if (column == 0) {
      find_rows(at);
    }
    if (column < 0 || column >= width || !is_any_wanted) {
      return;
    }
    if (!columns || is_in_any(at, columns)) {
      measure_.measure(at.values, at.unit, values + std::ptrdiff_t{column} * values_per_x);
    }
    // Those rows lie far apart, so they are fetched while the measure computes.
    for (int i = column; i < values_per_x; i += width) {
      prefetch(rows[i], width);
    }
    if (column + 1 == width) {
      simd::deinterleave(values, width, rows);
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
