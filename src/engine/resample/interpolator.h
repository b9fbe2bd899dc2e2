#pragma once

#include "orisco/engine/resample/bundles_simd.h"
#include "orisco/engine/resample/resampler.h"

namespace orisco::engine {

/// Catmull and Rom's interpolation.
extern const ResamplingFilter cubic;

/// As a Resampler with `cubic`, to rounding, but many times faster for small patches of many
/// images. The new grid must be at least as fine along each axis.
class Interpolator {
 public:
  Interpolator(const Index3& from_size, const Index3& to_size);

  /// The box of the old grid that a box of the new one is made from.
  Box source(const Box& target) const;

  /// The patch with rows as long as `run` writes them. What it adds holds no particular values.
  static Box padded(Box patch) {
    patch.end[0] += (simd::patch_step - patch.size(0) % simd::patch_step) % simd::patch_step;
    return patch;
  }

  /// Writes the padded patch of each image, `stride` apart. It may not exceed the limits in
  /// cubic_simd.h. The images must hold its source; one without data counts as zero.
  void run(std::span<const View<const float>> images, const Box& patch, float* result,
           std::ptrdiff_t stride) const;
  /// The same for the channels of bundles.
  void run(const BundleWindow& image, const Box& patch, float* result, std::ptrdiff_t stride) const;
  /// The bundles at some places of a row. Their x must rise.
  void pick(const BundleWindow& image, std::span<const int> xs, int y, int z, Bundle* result) const;

  /// Whether the two grids are the same.
  bool copies() const { return std::ranges::all_of(taps_, std::ranges::empty); }

 private:
  simd::Interpolation plan_for(const Box& patch) const;

  Index3 from_size_;
  /// Empty for an axis along which the grids agree.
  std::array<std::vector<simd::CubicTaps>, 3> taps_;
};

}  // namespace orisco::engine
