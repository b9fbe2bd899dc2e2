#include "orisco/engine/resampler.h"

#include <cmath>
#include <map>
#include <numbers>

#include "orisco/engine/simd.h"

namespace orisco::engine {
namespace {

constexpr double sinc_radius = 4;

double sinc(double x) {
  return x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x);
}

double lanczos(double distance) {
  return sinc(distance) * sinc(distance / sinc_radius);
}

void transpose(const float* matrix, std::ptrdiff_t rows, std::ptrdiff_t columns, float* result) {
  constexpr std::ptrdiff_t band = 16;  // Each result row then gets a whole cache line at a time.
  for (std::ptrdiff_t first = 0; first < rows; first += band) {
    const std::ptrdiff_t last = std::min(first + band, rows);
    for (std::ptrdiff_t column = 0; column < columns; ++column) {
      for (std::ptrdiff_t row = first; row < last; ++row) {
        result[column * rows + row] = matrix[row * columns + column];
      }
    }
  }
}

}  // namespace

const ResamplingFilter band_limited{sinc_radius, lanczos};
const ResamplingFilter tent{1, [](double distance) { return 1 - distance; }};

Resampler::Resampler(const Index3& from_size, const Index3& to_size, const Box& target,
                     const ResamplingFilter& filter)
    : target_(target), source_{from_size, {}}, shrinks_(to_size[1] < from_size[1]) {
  for (int axis = 0; axis < 3; ++axis) {
    for (int index = target.begin[axis]; index < target.end[axis]; ++index) {
      taps_[axis].push_back(taps_for(index, from_size[axis], to_size[axis], filter));
      const auto [first, last] = std::ranges::minmax(taps_[axis].back().indices);
      source_.begin[axis] = std::min(source_.begin[axis], first);
      source_.end[axis] = std::max(source_.end[axis], last + 1);
    }
  }
}

Resampler::Taps Resampler::taps_for(int index, int from_size, int to_size,
                                    const ResamplingFilter& filter) {
  const double ratio = static_cast<double>(from_size) / to_size;
  const double centre = (index + 0.5) * ratio - 0.5;
  const double step = std::max(ratio, 1.0);
  const double reach = filter.radius * step;
  std::map<int, double> weights;
  double sum = 0;
  for (auto i = static_cast<int>(std::floor(centre - reach)) + 1; i < centre + reach; ++i) {
    const double weight = filter.weight(std::abs(i - centre) / step);
    // The zeros of a sinc drop out, so that an axis that keeps its size is merely copied.
    if (std::abs(weight) > 1e-12) {
      weights[mirrored(i, from_size)] += weight;
      sum += weight;
    }
  }
  std::vector<std::pair<int, double>> sorted(weights.begin(), weights.end());
  std::iter_swap(sorted.begin(),
                 std::ranges::max_element(sorted, {}, &std::pair<int, double>::second));
  Taps taps;
  for (const auto& [source_index, weight] : sorted) {
    taps.indices.push_back(source_index);
    taps.weights.push_back(static_cast<float>(weight / sum));
  }
  return taps;
}

Resampler::Workspace Resampler::make_workspace() const {
  const std::ptrdiff_t size = std::ptrdiff_t{std::max(source_.size(0), target_.size(0))} *
                              std::max(source_.size(1), target_.size(1));
  return {allocate<float>(size), allocate<float>(size)};
}

void Resampler::blend_rows(int axis, const float* rows, std::ptrdiff_t width, float* result) const {
  std::vector<std::ptrdiff_t> offsets;
  for (const auto& [indices, weights] : taps_[axis]) {
    offsets.clear();
    for (const int index : indices) {
      offsets.push_back((index - source_.begin[axis]) * width);
    }
    simd::blend(rows, offsets.data(), weights.data(), static_cast<int>(weights.size()), result,
                width);
    result += width;
  }
}

void Resampler::resample_plane(View<const float> image, int z, View<float> result,
                               Workspace& workspace) const {
  const std::ptrdiff_t old_columns = source_.size(0);
  const std::ptrdiff_t new_columns = target_.size(0);
  float* first = workspace.first.get();
  float* second = workspace.second.get();
  float* plane = &result(target_.begin[0], target_.begin[1], z);

  const auto& [planes, weights] = taps_[2][z - target_.begin[2]];
  const std::ptrdiff_t plane_size = plane_of(image.box, 0).count();
  std::vector<std::ptrdiff_t> offsets;
  for (const int index : planes) {
    offsets.push_back((index - planes[0]) * plane_size);
  }
  for (int row = 0; row < source_.size(1); ++row) {
    simd::blend(&image(source_.begin[0], source_.begin[1] + row, planes[0]), offsets.data(),
                weights.data(), static_cast<int>(weights.size()), first + row * old_columns,
                old_columns);
  }

  // x needs two transpositions, so it goes where the plane has fewer rows. The order depends on
  // the grids alone, because it changes the rounding.
  if (shrinks_) {
    blend_rows(1, first, old_columns, second);
    transpose(second, target_.size(1), old_columns, first);
    blend_rows(0, first, target_.size(1), second);
    transpose(second, new_columns, target_.size(1), plane);
  } else {
    transpose(first, source_.size(1), old_columns, second);
    blend_rows(0, second, source_.size(1), first);
    transpose(first, new_columns, source_.size(1), second);
    blend_rows(1, second, new_columns, plane);
  }
}

Volume<float> Resampler::resample(View<const float> image, Scheduler& scheduler,
                                  double cost) const {
  Volume<float> result(target_);
  scheduler.run(
      target_.size(2), cost, [&] { return make_workspace(); },
      [&](int plane, Workspace& workspace) {
        resample_plane(image, target_.begin[2] + plane, result, workspace);
      });
  return result;
}

}  // namespace orisco::engine
