#include "orisco/engine/resample/interpolator.h"

#include <cmath>

namespace orisco::engine {

const ResamplingFilter cubic{2, [](double d) {
                               return d < 1 ? 1 + d * d * (1.5 * d - 2.5)
                                            : -0.5 * (d - 1) * (d - 2) * (d - 2);
                             }};

Interpolator::Interpolator(const Index3& from_size, const Index3& to_size) : from_size_(from_size) {
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = 0; i < to_size[axis] && from_size[axis] != to_size[axis]; ++i) {
      const double centre = (i + 0.5) * from_size[axis] / to_size[axis] - 0.5;
      simd::CubicTaps taps{static_cast<int>(std::floor(centre)) - 1, {}};
      for (int t = 0; t < 4; ++t) {
        taps.weights[t] = static_cast<float>(cubic.weight(std::abs(taps.first + t - centre)));
      }
      taps_[axis].push_back(taps);
    }
  }
}

Box Interpolator::source(const Box& target) const {
  Box box = target;
  for (int axis = 0; axis < 3; ++axis) {
    if (!taps_[axis].empty()) {
      box.begin[axis] = std::max(taps_[axis][target.begin[axis]].first, 0);
      box.end[axis] = std::min(taps_[axis][target.end[axis] - 1].first + 4, from_size_[axis]);
    }
  }
  return box;
}

simd::Interpolation Interpolator::plan_for(const Box& patch) const {
  simd::Interpolation plan{{}, from_size_, source(patch), patch};
  for (int axis = 0; axis < 3; ++axis) {
    if (!taps_[axis].empty()) {
      plan.taps[axis] = std::span(taps_[axis]).subspan(patch.begin[axis], patch.size(axis));
    }
  }
  return plan;
}

void Interpolator::run(std::span<const View<const float>> images, const Box& patch, float* result,
                       std::ptrdiff_t stride) const {
  simd::interpolate(plan_for(patch), images, {result, stride});
}

void Interpolator::run(const BundleWindow& image, const Box& patch, float* result,
                       std::ptrdiff_t stride) const {
  simd::interpolate_bundles(plan_for(patch), image, padded(patch).size(0), {result, stride});
}

void Interpolator::pick(const BundleWindow& image, std::span<const int> xs, int y, int z,
                        Bundle* result) const {
  simd::pick_bundles(plan_for({{xs.front(), y, z}, {xs.back() + 1, y + 1, z + 1}}), image, xs,
                     result);
}

}  // namespace orisco::engine
