#pragma once

#include "orisco/engine/resample/interpolator.h"
#include "orisco/engine/resample/transpose_simd.h"
#include "orisco/engine/schedule/piles.h"
#include "orisco/vessel/readout/inference/level_state.h"
#include "orisco/vessel/readout/inference/simd.h"

namespace orisco::vessel::readout {

/// The piles that threads take. All channels of a patch fit in the second-level cache.
inline constexpr Index3 pile{engine::simd::widest_patch, 16, 8};
inline constexpr std::ptrdiff_t patch_samples = std::ptrdiff_t{pile[0]} * pile[1];

/// Room for some channels of a patch, as the model's kernels take them.
class PatchRows {
 public:
  explicit PatchRows(int channels) : values_(engine::allocate<float>(channels * stride)) {
    std::fill_n(values_.get(), channels * stride, 0);
  }

  static std::size_t bytes(int channels) { return sizeof(float) * channels * stride; }

  kernels::Rows rows() const { return {values_.get(), stride}; }

  kernels::Rows interpolate(std::span<const View<const float>> images,
                            const engine::Interpolator& interpolator, const Box& patch,
                            int first_channel = 0) const {
    interpolator.run(images, patch, rows()[first_channel], stride);
    return rows();
  }

  kernels::Rows interpolate(const LevelState& state, const engine::Interpolator& interpolator,
                            const Box& patch) const {
    interpolator.run(*state.bundles, patch, rows()[0], stride);
    return interpolate({&state.axial_channel, 1}, interpolator, patch, engine::bundle_size);
  }

  /// From the first channels.
  void store_bundles(const Box& patch, const engine::BundleWindow& bundles) const {
    engine::for_each_row(patch, [&](int y, int z) {
      engine::simd::transpose(&view(0, patch)(patch.begin[0], y, z), stride, engine::bundle_size,
                              patch.size(0), bundles.plane(z)(patch.begin[0], y, z).data(),
                              engine::bundle_size);
    });
  }

  View<float> view(int channel, const Box& patch) const {
    return {rows()[channel], engine::Interpolator::padded(patch)};
  }

 private:
  /// A little more keeps the channels from sharing the sets of the cache.
  static constexpr std::ptrdiff_t stride = patch_samples + 16;
  engine::Buffer<float> values_;
};

/// One workspace for each thread, made from the arguments.
template <typename Workspace>
std::vector<Workspace> for_threads(int threads, const auto&... arguments) {
  std::vector<Workspace> all;
  all.reserve(threads);
  for (int thread = 0; thread < threads; ++thread) {
    all.emplace_back(arguments...);
  }
  return all;
}

/// Calls visit(the first sample) for each block of a padded patch.
template <typename Visit>
void for_each_block(const Box& patch, const Visit& visit) {
  const std::ptrdiff_t samples = engine::Interpolator::padded(patch).count();
  for (std::ptrdiff_t i = 0; i < samples; i += kernels::block) {
    visit(i);
  }
}

}  // namespace orisco::vessel::readout
