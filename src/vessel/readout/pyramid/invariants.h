#pragma once

#include "orisco/vessel/readout/pyramid/channels.h"
#include "orisco/vessel/tube_measure.h"

namespace orisco::vessel::readout {

/// How much thicker each axis is sampled than the median one, from -1 to 1.
std::array<double, 3> thickness(const Grid& grid);

/// Reduces the score at a sample to the channels up to `second_degree`, the sample's own share of
/// `amplitude`, and those of the following that are not always zero or were asked for.
class Invariants : public engine::Measure {
 public:
  static constexpr int own_amplitude = second_degree + 1;

  Invariants(const wavelet::Wavelet& wavelet, const Grid& image_grid, bool with_direction);

  const std::vector<sphere::Harmonic>& harmonics() const override { return harmonics_; }
  int channels() const override { return direction() + (with_direction_ ? 3 : 0); }
  void measure(const float* responses, float unit, float* values) const override;

  /// The index of a Channel; none if it is zero everywhere, or not of the sample alone.
  std::optional<int> place_of(Channel channel) const;
  /// The index of the sample's own share of `roughness`.
  int own_roughness() const { return place_of(higher_degrees).value_or(second_degree); }
  /// The index of the first of the tube's three components.
  int direction() const { return norms_.channels() + edge; }
  /// Whether the channel at an index is also read beyond the samples that all are read at.
  bool is_read_around(int place) const {
    return place == tube || place == own_amplitude || place == own_roughness() ||
           place == place_of(axial) || (with_direction_ && (place == line || place >= direction()));
  }

 private:
  TubeMeasure tubes_;
  bool with_direction_;
  std::vector<sphere::Harmonic> harmonics_;
  simd::Norms norms_;
};

}  // namespace orisco::vessel::readout
