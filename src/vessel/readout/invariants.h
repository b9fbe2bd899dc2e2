#pragma once

#include "orisco/vessel/readout/channels.h"
#include "orisco/vessel/tube_measure.h"

namespace orisco::vessel::readout {

/// How much thicker each axis is sampled than the median one, from -1 to 1.
std::array<double, 3> thickness(const Grid& grid);

/// Reduces the score at a sample to the channels up to `axial`, the sample's own share of
/// `amplitude` and `roughness`, and if asked for the tube's direction.
class Invariants : public engine::Measure {
 public:
  static constexpr int own_amplitude = axial + 1;
  static constexpr int own_roughness = axial + 2;
  static constexpr int direction = axial + 3;

  Invariants(const wavelet::Wavelet& wavelet, const Grid& image_grid, bool with_direction);

  const std::vector<sphere::Harmonic>& harmonics() const override { return harmonics_; }
  int channels() const override { return direction + (with_direction_ ? 3 : 0); }
  void measure(const float* responses, float unit, float* values) const override;

 private:
  TubeMeasure tubes_;
  bool with_direction_;
  std::vector<sphere::Harmonic> harmonics_;
  simd::Norms norms_;
};

}  // namespace orisco::vessel::readout
