#pragma once

#include <array>
#include <vector>

#include "orisco/sphere/harmonics.h"
#include "orisco/vessel/simd.h"
#include "orisco/wavelet/wavelet.h"

namespace orisco::vessel {

/// A unit vector along the index axes.
using Direction = std::array<float, 3>;

/// Turns the responses to a wavelet's even harmonics into how much a voxel looks like a tube.
///
/// For a direction n, U is the response to the line wavelet along n, and the flatness A is the
/// magnitude of the response to that wavelet times exp(2i phi) around n. A round tube has A = 0 and
/// a plate A = U. The measure is the largest U - 0.75 A over the directions.
class TubeMeasure {
 public:
  explicit TubeMeasure(const wavelet::Wavelet& wavelet);

  /// The harmonics whose responses are needed, in the order in which they are taken.
  const std::vector<sphere::Harmonic>& harmonics() const { return harmonics_; }

  /// Measures the voxels of one (x, y) of a tile, from their responses as [harmonic][lane].
  void measure(const float* responses, simd::Tubes& tubes) const {
    simd::find_tubes(steering_, responses, tubes);
  }

  /// The direction of a lane's tube: the best of the set, moved to the peak of U.
  Direction direction(const float* responses, const simd::Tubes& tubes, int lane) const;

 private:
  /// A direction of the set, and the rows that give the slopes and curvatures of U there.
  struct Neighbourhood {
    Vector3 centre;
    Tangents tangents;
    /// Per harmonic: d/da, d/db, d2/da2, d2/db2 and d2/dadb along the two tangents.
    std::vector<std::array<float, 5>> derivatives;
  };

  std::vector<sphere::Harmonic> harmonics_;
  simd::Steering steering_;
  std::vector<Neighbourhood> neighbourhoods_;
};

}  // namespace orisco::vessel
