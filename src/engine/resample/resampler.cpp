#include "orisco/engine/resample/resampler.h"

#include <cmath>
#include <numbers>
#include <numeric>

#include "orisco/engine/resample/transpose_simd.h"
#include "orisco/engine/schedule/piles.h"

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
      copies_(to_size == from_size && std::ranges::all_of(filters, interpolates)),
      keeps_x_(from_size[0] == to_size[0]) {
  for (int axis = 0; axis < 3; ++axis) {
    for (int index = 0; index < to_size[axis]; ++index) {
      add_taps(axis, index, from_size[axis], to_size[axis], filters[axis]);
    }
  }
  const int rim = std::min(static_cast<int>(std::ceil(filters[0].radius)) - 1, to_size[0]);
  inner_ = {rim, std::max(to_size[0] - rim, rim)};
}

void Resampler::add_taps(int axis, int index, int from_size, int to_size,
                         const ResamplingFilter& filter) {
  if (from_size == to_size && interpolates(filter)) {
    taps_[axis].push_back({{index}, {1}});
    reaches_[axis].emplace_back(index, index + 1);
    return;
  }
  const double ratio = static_cast<double>(from_size) / to_size;
  const double centre = (index + 0.5) * ratio - 0.5;
  const double step = std::max(ratio, 1.0);
  const double reach = filter.radius * step;
  const int begin = static_cast<int>(std::floor(centre - reach)) + 1;
  const auto end = static_cast<int>(std::ceil(centre + reach));
  const int first = std::max(begin, 0);
  reaches_[axis].emplace_back(first, std::min(end, from_size));
  std::vector<double> weights(std::min(end, from_size) - first);
  double sum = 0;
  for (int i = begin; i < end; ++i) {
    const double weight = filter.weight(std::abs(i - centre) / step);
    if (std::abs(weight) > negligible) {
      weights.at(mirrored(i, from_size) - first) += weight;
      sum += weight;
    }
  }
  simd::Taps& taps = taps_[axis].emplace_back();
  taps.indices.reserve(weights.size());
  taps.weights.reserve(weights.size());
  for (int i = 0; i < std::ssize(weights); ++i) {
    if (weights[i] != 0) {
      taps.indices.push_back(first + i);
      taps.weights.push_back(static_cast<float>(weights[i] / sum));
    }
  }
  const auto heaviest = std::ranges::max_element(taps.weights) - taps.weights.begin();
  std::swap(taps.indices[0], taps.indices[heaviest]);
  std::swap(taps.weights[0], taps.weights[heaviest]);
}

Box Resampler::source(const Box& target) const {
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    box.begin[axis] = reaches_[axis][target.begin[axis]].first;
    box.end[axis] = reaches_[axis][target.end[axis] - 1].second;
  }
  return box;
}

void Resampler::blend_rows(int axis, const Box& target, const float* rows, std::ptrdiff_t width,
                           float* result) const {
  simd::blend({rows, width}, reaches_[axis][target.begin[axis]].first,
              std::span(taps_[axis]).subspan(target.begin[axis], target.size(axis)),
              {result, width}, width);
}

void Resampler::convolve_rows(const float* rows, const Box& from, View<float> plane) const {
  const Box& to = plane.box;
  for (int x = to.begin[0]; x < to.end[0];) {
    const bool is_inner = x >= inner_.first && x < inner_.second;
    const int alike = is_inner ? std::min(inner_.second, to.end[0]) - x : 1;
    simd::blend_alike({rows, from.size(0)}, from.begin[0], 1, taps_[0][x],
                      {plane.data + (x - to.begin[0]), to.size(0)}, to.size(1), alike);
    x += alike;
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

  const simd::Taps& planes = taps_[2][to.begin[2]];
  simd::blend_alike({&image(from.begin[0], from.begin[1], planes.indices[0]), image.box.size(0)},
                    planes.indices[0], plane_of(image.box, 0).count(), planes,
                    {first, from.size(0)}, from.size(1), from.size(0));

  // x needs two transpositions, so it goes where the plane has fewer rows. The order depends on
  // the grids alone, because it changes the rounding.
  if (keeps_x_) {
    blend_rows(1, to, first, from.size(0), second);
    convolve_rows(second, from, plane);
  } else if (shrinks_) {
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
    const simd::Taps& taps = taps_[axis][place[axis]];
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
  if (result.box.empty()) {
    return;
  }
  run_piles(result.box, pile_of_rows(result.box, source(result.box)), scheduler, 0,
            [&](const Box& rows, int thread) {
              resample_plane(image, rows_of(result, rows), scratch[thread]);
            });
}

}  // namespace orisco::engine
