#pragma once

#include <vector>

#include "orisco/engine/filter/scale.h"
#include "orisco/engine/scan.h"

namespace orisco::vessel {

/// The scales of the measure: radii in steps of about half an octave, and how they combine.
class Ladder {
 public:
  struct Rung {
    double radius;
    /// The radius of the wavelet's ball, in radians per unit length.
    double ball;
    /// The weights are scaled so that the best-seen cylinder reads its own contrast.
    double weight;
    /// The weight of its gate. Long wavelets tell tubes from noise better, so they weigh more.
    double gate_weight = 0;
  };

  /// The relative weights are spread evenly over the rungs, and interpolated.
  Ladder(Interval radii, const std::vector<double>& weights, const wavelet::Wavelet& wavelet);

  const std::vector<Rung>& rungs() const { return rungs_; }

  std::vector<engine::Scale> scales(const wavelet::Wavelet& wavelet, const Grid& grid) const;

  /// The radius of the cylinder that gives these responses on rungs `upper` - 1 and `upper`,
  /// kept between their radii.
  double radius_between(int upper, double lower_response, double upper_response) const;

 private:
  std::vector<Rung> rungs_;
  /// (upper - lower) / (upper + lower) for a cylinder with the lower and with the upper radius.
  Interval balance_{};
};

}  // namespace orisco::vessel
