#include "orisco/engine/resampler.h"

#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

#include "orisco/engine/simd.h"

namespace orisco::engine {
namespace {

constexpr double sinc_radius = 4;
constexpr double negligible = 1e-12;

double sinc(double x) {
  return x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x);
}

double lanczos(double distance) {
  return sinc(distance) * sinc(distance / sinc_radius);
}

/// Whether it leaves the samples of a grid as they are.
bool interpolates(const ResamplingFilter& filter) {
  return filter.radius <= 1 || filter.weight(1) < negligible;
}

void transpose(const float* matrix, int rows, int columns, float* result) {
  simd::transpose(matrix, columns, rows, columns, result, rows);
}

}  // namespace

const ResamplingFilter band_limited{sinc_radius, lanczos};
const ResamplingFilter tent{1, [](double distance) { return 1 - distance; }};

Grid coarser_grid(const Grid& grid, double spacing, double largest_share) {
  Grid coarse = grid;
  for (int axis = 0; axis < 3; ++axis) {
    const double share = grid.spacing[axis] / spacing;
    if (share < largest_share) {
      coarse.size[axis] = static_cast<int>(std::ceil(grid.size[axis] * share));
      coarse.spacing[axis] *= static_cast<double>(grid.size[axis]) / coarse.size[axis];
    }
  }
  return coarse;
}

Resampler::Resampler(const Index3& from_size, const Index3& to_size,
                     const std::array<ResamplingFilter, 3>& filters)
    : shrinks_(to_size[1] < from_size[1]),
      copies_(to_size == from_size && std::ranges::all_of(filters, interpolates)) {
  for (int axis = 0; axis < 3; ++axis) {
    for (int index = 0; index < to_size[axis]; ++index) {
      taps_[axis].push_back(taps_for(index, from_size[axis], to_size[axis], filters[axis]));
    }
  }
}

Resampler::Taps Resampler::taps_for(int index, int from_size, int to_size,
                                    const ResamplingFilter& filter) {
  if (from_size == to_size && interpolates(filter)) {
    return {{index}, {1}, index, index + 1};
  }
  const double ratio = static_cast<double>(from_size) / to_size;
  const double centre = (index + 0.5) * ratio - 0.5;
  const double step = std::max(ratio, 1.0);
  const double reach = filter.radius * step;
  std::map<int, double> weights;
  double sum = 0;
  const int begin = static_cast<int>(std::floor(centre - reach)) + 1;
  const auto end = static_cast<int>(std::ceil(centre + reach));
  for (int i = begin; i < end; ++i) {
    const double weight = filter.weight(std::abs(i - centre) / step);
    if (std::abs(weight) > negligible) {
      weights[mirrored(i, from_size)] += weight;
      sum += weight;
    }
  }
  std::vector<std::pair<int, double>> sorted(weights.begin(), weights.end());
  std::iter_swap(sorted.begin(),
                 std::ranges::max_element(sorted, {}, &std::pair<int, double>::second));
  Taps taps{{}, {}, std::max(begin, 0), std::min(end, from_size)};
  for (const auto& [source_index, weight] : sorted) {
    taps.indices.push_back(source_index);
    taps.weights.push_back(static_cast<float>(weight / sum));
  }
  return taps;
}

Box Resampler::source(const Box& target) const {
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    box.begin[axis] = taps_[axis][target.begin[axis]].begin;
    box.end[axis] = taps_[axis][target.end[axis] - 1].end;
  }
  return box;
}

void Resampler::blend_rows(int axis, const Box& target, const float* rows, std::ptrdiff_t width,
                           float* result) const {
  const int first = taps_[axis][target.begin[axis]].begin;
  std::vector<std::ptrdiff_t> offsets;
  for (int i = target.begin[axis]; i < target.end[axis]; ++i, result += width) {
    const Taps& taps = taps_[axis][i];
    offsets.clear();
    for (const int index : taps.indices) {
      offsets.push_back((index - first) * width);
    }
    simd::blend(rows, offsets.data(), taps.weights.data(), static_cast<int>(offsets.size()), result,
                width);
  }
}

void Resampler::resample_plane(View<const float> image, View<float> plane, Scratch& scratch) const {
  const Box& to = plane.box;
  if (copies_) {
    copy(image, plane, to);
    return;
  }
  const Box from = source(to);
  const std::ptrdiff_t area =
      std::ptrdiff_t{std::max(from.size(0), to.size(0))} * std::max(from.size(1), to.size(1));
  float* first = scratch.hold(2 * area);
  float* second = first + area;

  const Taps& planes = taps_[2][to.begin[2]];
  std::vector<std::ptrdiff_t> offsets;
  for (const int index : planes.indices) {
    offsets.push_back((index - planes.indices[0]) * plane_of(image.box, 0).count());
  }
  for (int row = 0; row < from.size(1); ++row) {
    simd::blend(&image(from.begin[0], from.begin[1] + row, planes.indices[0]), offsets.data(),
                planes.weights.data(), static_cast<int>(offsets.size()),
                first + std::ptrdiff_t{row} * from.size(0), from.size(0));
  }

  // x needs two transpositions, so it goes where the plane has fewer rows. The order depends on
  // the grids alone, because it changes the rounding.
  if (shrinks_) {
    blend_rows(1, to, first, from.size(0), second);
    transpose(second, to.size(1), from.size(0), first);
    blend_rows(0, to, first, to.size(1), second);
    transpose(second, to.size(0), to.size(1), plane.data);
  } else {
    transpose(first, from.size(1), from.size(0), second);
    blend_rows(0, to, second, from.size(1), first);
    transpose(first, to.size(0), from.size(1), second);
    blend_rows(1, to, second, to.size(0), plane.data);
  }
}

float Resampler::value_at(View<const float> image, const Index3& place) const {
  const auto blend = [&](int axis, const auto& value) {
    const Taps& taps = taps_[axis][place[axis]];
    return std::transform_reduce(taps.indices.begin(), taps.indices.end(), taps.weights.begin(),
                                 0.0F, std::plus(),
                                 [&](int i, float weight) { return weight * value(i); });
  };
  return blend(2, [&](int z) {
    return blend(1, [&](int y) { return blend(0, [&](int x) { return image(x, y, z); }); });
  });
}

void Resampler::resample(View<const float> image, View<float> result, Scheduler& scheduler) const {
  std::vector<Scratch> scratch(scheduler.threads());
  scheduler.run_planes(result.box, [&](int z, int thread) {
    resample_plane(image, plane_of(result, z), scratch[thread]);
  });
}

}  // namespace orisco::engine
