#pragma once

#include "orisco/engine/schedule/cascade.h"

namespace orisco::score {

/// Steers a wavelet's line part to all directions. Averaging along a vessel, the strongest of
/// these responses holds as much signal as the isotropic one, and half its noise.
class StrongestLine : public engine::Measure {
 public:
  /// The channels: the isotropic response, which is the sum over the directions, and the largest
  /// magnitude of a line response.
  static constexpr int band = 0;
  static constexpr int line = 1;

  explicit StrongestLine(const wavelet::Wavelet& wavelet);

  const std::vector<sphere::Harmonic>& harmonics() const override { return harmonics_; }
  int channels() const override { return 2; }
  void measure(const float* responses, float unit, float* values) const override;

 private:
  std::vector<sphere::Harmonic> harmonics_;
  std::vector<std::vector<float>> rows_;
};

/// Shrinks the score at each voxel and scale as a whole, by how far its strongest direction stands
/// above the noise, and sums it back. One vessel thus protects another that crosses it.
class Shrinkage {
 public:
  /// `noises` has the deviation of each scale's band, times the strength.
  Shrinkage(const wavelet::Wavelet& wavelet, const std::vector<engine::Scale>& scales,
            std::vector<double> noises);

  /// The voxels around a slab that its result is made from.
  static constexpr Index3 rim{1, 1, 1};

  /// `rimmed` is the slab with its rim, within the image.
  void apply(const engine::Cascade::State& state, const Box& rimmed, View<float> slab,
             engine::Scheduler& scheduler);

  static std::size_t bytes(const Box& slab, int threads);

 private:
  const std::vector<engine::Scale>& scales_;
  std::vector<double> noises_;
  /// With these the bands add up to the image, apart from its slowest and fastest waves.
  std::vector<float> weights_;
  std::array<engine::Scratch, 3> volumes_;
};

}  // namespace orisco::score
