#include "orisco/vessel/ladder.h"

#include <algorithm>
#include <cmath>

#include "orisco/numeric/maximum.h"

namespace orisco::vessel {
namespace {

/// Coarse scales hold less noise and so weigh more, by this power of the radius.
constexpr double weight_exponent = 0.75;

double balance(double lower, double upper) {
  return (upper - lower) / (std::abs(upper) + std::abs(lower));
}

}  // namespace

Ladder::Ladder(Interval radii, const wavelet::Wavelet& wavelet) {
  const CylinderResponse cylinder(wavelet);
  const double octaves = std::log2(radii.high / radii.low);
  const int steps = octaves > 0 ? std::max(1, static_cast<int>(std::lround(2 * octaves))) : 0;
  const double step = std::exp2(octaves / std::max(steps, 1));
  for (int i = 0; i <= steps; ++i) {
    const double radius = radii.low * std::pow(step, i);
    rungs_.push_back({radius, cylinder.ball_for(radius), std::pow(step, i * weight_exponent)});
  }
  balance_ = {balance(cylinder(1), cylinder(1 / step)), balance(cylinder(step), cylinder(1))};

  const auto weighted_sum = [&](double octave) {
    double sum = 0;
    for (const Rung& rung : rungs_) {
      // Far beyond its radius a scale sees a flat image.
      const double ratio = radii.low * std::exp2(octave) / rung.radius;
      sum += ratio < 5 ? rung.weight * cylinder(ratio) : 0;
    }
    return sum;
  };
  const double peak = find_maximum(weighted_sum, 0, octaves, steps + 1).value;
  for (Rung& rung : rungs_) {
    rung.weight /= peak;
  }
}

double Ladder::radius_between(int upper, double lower_response, double upper_response) const {
  const double share =
      (balance(lower_response, upper_response) - balance_.low) / (balance_.high - balance_.low);
  return std::lerp(rungs_[upper - 1].radius, rungs_[upper].radius,
                   share > 0 ? std::min(share, 1.0) : 0);
}

}  // namespace orisco::vessel
