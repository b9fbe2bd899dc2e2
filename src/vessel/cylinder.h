#pragma once

#include <vector>

#include "orisco/numeric/quadrature.h"
#include "orisco/wavelet/wavelet.h"

namespace orisco::vessel {

/// How a wavelet answers on the axis of an ideal cylinder of contrast 1. This ties scales to radii
/// and responses to contrast.
class CylinderResponse {
 public:
  explicit CylinderResponse(const wavelet::Wavelet& wavelet);

  /// The radius of the ball, in radians per unit length, that answers most to this radius.
  double ball_for(double radius) const { return matched_ / radius; }

  /// The response to a cylinder `ratio` times as wide as the one that the ball was chosen for.
  double operator()(double ratio) const { return response(ratio * matched_); }

 private:
  double response(double ball_times_radius) const;

  /// Weighted by the profile.
  std::vector<QuadratureNode> rule_;
  double matched_;
};

}  // namespace orisco::vessel
