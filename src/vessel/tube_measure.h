#pragma once

#include <array>
#include <vector>

#include "orisco/engine/filter/scale_filter.h"
#include "orisco/vessel/simd.h"
#include "orisco/wavelet/wavelet.h"

namespace orisco::vessel {

/// Turns the responses to a wavelet's even harmonics into how much a voxel looks like a tube.
///
/// For a direction n, U is the response to the line wavelet along n, and the flatness A is the
/// magnitude of the response to that wavelet times exp(2i phi) around n. A round tube has A = 0 and
/// a plate A = U. The measure is the largest U - 0.9 A over the directions.
class TubeMeasure : public engine::Measure {
 public:
  /// The channels: the response to the isotropic part of the wavelet, the measure, and if asked
  /// for, three with the tube's unit direction along the index axes.
  static constexpr int band = 0;
  static constexpr int tube = 1;
  static constexpr int direction = 2;

  TubeMeasure(const wavelet::Wavelet& wavelet, bool with_direction);

  const std::vector<sphere::Harmonic>& harmonics() const override { return harmonics_; }
  int channels() const override { return neighbourhoods_.empty() ? direction : direction + 3; }
  void measure(const float* responses, float unit, float* values) const override;

  const simd::Steering& steering() const { return steering_; }
  /// Only the three channels of the direction, which must have been asked for.
  void find_directions(const float* responses, float* directions) const;

 private:
  /// From the index of the best direction of the set to three channels, in place.
  void refine_all(const float* responses, float* directions) const;

  /// A direction of the set, and the rows that give the slopes and curvatures of U there.
  struct Neighbourhood {
    Vector3 centre;
    Tangents tangents;
    /// Per harmonic: d/da, d/db, d2/da2, d2/db2 and d2/dadb along the two tangents.
    std::vector<std::array<float, 5>> derivatives;
  };

  /// The direction near a member of the set at which U peaks, from one lane of the responses.
  static Vector3 refine(const Neighbourhood& near, const float* response);

  std::vector<sphere::Harmonic> harmonics_;
  simd::Steering steering_;
  std::vector<Neighbourhood> neighbourhoods_;
};

}  // namespace orisco::vessel
