#pragma once

#include "orisco/engine/resample/interpolator.h"
#include "orisco/vessel/readout/inference/level_state.h"
#include "orisco/vessel/readout/inference/simd.h"

namespace orisco::vessel::readout {

/// Room for some channels of a patch, as the model's kernels take them.
class PatchRows {
 public:
  /// For padded patches of at most so many samples, which must be whole blocks.
  PatchRows(int channels, std::ptrdiff_t samples)
      // A little more keeps the channels from sharing the sets of the cache.
      : stride_(samples + 16),
        values_(engine::allocate<float>(channels * stride_)),
        bundles_(engine::allocate<engine::Bundle>(samples)) {
    std::fill_n(values_.get(), channels * stride_, 0);
    std::fill_n(bundles_.get(), samples, engine::Bundle{});
  }

  kernels::Rows rows() const { return {values_.get(), stride_}; }

  kernels::Rows interpolate(std::span<const View<const float>> images,
                            const engine::Interpolator& interpolator, const Box& patch,
                            int first_channel = 0) const {
    interpolator.run(images, patch, rows()[first_channel], stride_);
    return rows();
  }

  kernels::Rows interpolate(const LevelState& state, const engine::Interpolator& interpolator,
                            const Box& patch, int first_channel = 0) const {
    interpolator.run(*state.bundles, patch, bundles_.get());
    engine::simd::transpose(bundles_[0].data(), engine::bundle_size,
                            static_cast<int>(engine::Interpolator::padded(patch).count()),
                            engine::bundle_size, rows()[first_channel], stride_);
    return interpolate({&state.axial_channel, 1}, interpolator, patch,
                       first_channel + engine::bundle_size);
  }

  /// From the first channels.
  void store_bundles(const Box& patch, const engine::BundleWindow& bundles) const {
    engine::for_each_row(patch, [&](int y, int z) {
      engine::simd::transpose(&view(0, patch)(patch.begin[0], y, z), stride_, engine::bundle_size,
                              patch.size(0), bundles.plane(z)(patch.begin[0], y, z).data(),
                              engine::bundle_size);
    });
  }

  View<float> view(int channel, const Box& patch) const {
    return {rows()[channel], engine::Interpolator::padded(patch)};
  }

 private:
  std::ptrdiff_t stride_;
  engine::Buffer<float> values_;
  engine::Buffer<engine::Bundle> bundles_;
};

inline std::vector<PatchRows> rows_for_threads(const engine::Scheduler& scheduler, int channels,
                                               std::ptrdiff_t samples) {
  std::vector<PatchRows> all;
  all.reserve(scheduler.threads());
  for (int thread = 0; thread < scheduler.threads(); ++thread) {
    all.emplace_back(channels, samples);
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

/// Calls task(patch, thread) for patches of one plane that cover a box. A thread takes a few above
/// each other, since those are interpolated from the same samples.
template <typename Task>
void for_each_patch(const Box& box, const Index3& size, engine::Scheduler& scheduler, double cost,
                    const Task& task, const std::function<void()>& meanwhile = {}) {
  constexpr int depth = 8;
  const std::vector<Box> piles = engine::pieces_of(box, {size[0], size[1], depth});
  scheduler.run(
      static_cast<int>(piles.size()), cost,
      [&](int i, int thread) {
        for (int z = piles[i].begin[2]; z < piles[i].end[2]; ++z) {
          task(engine::plane_of(piles[i], z), thread);
        }
      },
      meanwhile);
}

}  // namespace orisco::vessel::readout
