#include "orisco/engine/resample/resampler.h"

#include <cmath>
#include <numbers>
#include <numeric>

#include "orisco/engine/resample/transpose_simd.h"
#include "orisco/engine/schedule/piles.h"

namespace orisco::engine {
namespace {

constexpr double sinc_radius = 4;

double sinc(double x) {
  return x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x);
}

double lanczos(double distance) {
  return sinc(distance) * sinc(distance / sinc_radius);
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
    : axes_{{{from_size[0], to_size[0], filters[0]},
             {from_size[1], to_size[1], filters[1]},
             {from_size[2], to_size[2], filters[2]}}},
      shrinks_(to_size[1] < from_size[1]),
      keeps_x_(from_size[0] == to_size[0]) {
  const int rim = std::min(static_cast<int>(std::ceil(filters[0].radius)) - 1, to_size[0]);
  inner_ = {rim, std::max(to_size[0] - rim, rim)};
}

Box Resampler::source(const Box& target) const {
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    box.begin[axis] = axes_[axis].first(target.begin[axis]);
    box.end[axis] = axes_[axis].end(target.end[axis] - 1);
  }
  return box;
}

void Resampler::blend_rows(int axis, const Box& target, const float* rows, std::ptrdiff_t width,
                           float* result) const {
  simd::blend({rows, width}, axes_[axis].first(target.begin[axis]),
              std::span(axes_[axis].taps()).subspan(target.begin[axis], target.size(axis)),
              {result, width}, width);
}

void Resampler::convolve_rows(const float* rows, const Box& from, View<float> plane) const {
  const Box& to = plane.box;
  for (int x = to.begin[0]; x < to.end[0];) {
    const bool is_inner = x >= inner_.first && x < inner_.second;
    const int alike = is_inner ? std::min(inner_.second, to.end[0]) - x : 1;
    simd::blend_alike({rows, from.size(0)}, from.begin[0], 1, axes_[0].taps()[x],
                      {plane.data + (x - to.begin[0]), to.size(0)}, to.size(1), alike);
    x += alike;
  }
}

void Resampler::resample_plane(View<const float> image, View<float> plane, Scratch& scratch) const {
  const Box& to = plane.box;
  if (std::ranges::all_of(axes_, &ResamplingAxis::copies)) {
    copy(image, plane, to);
    return;
  }
  const Box from = source(to);
  const std::ptrdiff_t area =
      std::ptrdiff_t{std::max(from.size(0), to.size(0))} * std::max(from.size(1), to.size(1));
  float* first = scratch.hold(2 * area);
  float* second = first + area;

  const simd::Taps& planes = axes_[2].taps()[to.begin[2]];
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
    const simd::Taps& taps = axes_[axis].taps()[place[axis]];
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
