#include "orisco/vessel/ladder.h"

#include <algorithm>
#include <cmath>

#include "orisco/numeric/maximum.h"
#include "orisco/vessel/cylinder.h"

namespace orisco::vessel {
namespace {

constexpr double octaves_per_step = 0.537;
constexpr double gate_exponent = 0.45;

double interpolate(const std::vector<double>& values, double share) {
  const double place = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)],
                   place - std::floor(place));
}

double balance(double lower, double upper) {
  return (upper - lower) / (std::abs(upper) + std::abs(lower));
}

}  // namespace

Ladder::Ladder(Interval radii, const std::vector<double>& weights,
               const wavelet::Wavelet& wavelet) {
  const CylinderResponse cylinder(wavelet);
  const double octaves = std::log2(radii.high / radii.low);
  const int steps =
      octaves > 0 ? std::max(1, static_cast<int>(std::lround(octaves / octaves_per_step))) : 0;
  const double step = std::exp2(octaves / std::max(steps, 1));
  for (int i = 0; i <= steps; ++i) {
    const double radius = radii.low * std::pow(step, i);
    rungs_.push_back(
        {radius, cylinder.ball_for(radius), interpolate(weights, 1.0 * i / std::max(steps, 1))});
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
  double sum = 0;
  double gate_sum = 0;
  for (Rung& rung : rungs_) {
    rung.weight /= peak;
    rung.gate_weight = rung.weight * std::pow(rung.radius, gate_exponent);
    sum += rung.weight;
    gate_sum += rung.gate_weight;
  }
  for (Rung& rung : rungs_) {
    rung.gate_weight *= sum / gate_sum;
  }
}

std::vector<engine::Scale> Ladder::scales(const wavelet::Wavelet& wavelet, const Grid& grid) const {
  std::vector<engine::Scale> scales;
  for (const Rung& rung : rungs_) {
    scales.emplace_back(wavelet, rung.ball, grid);
  }
  return scales;
}

double Ladder::radius_between(int upper, double lower_response, double upper_response) const {
  const double share =
      (balance(lower_response, upper_response) - balance_.low) / (balance_.high - balance_.low);
  return std::lerp(rungs_[upper - 1].radius, rungs_[upper].radius,
                   share > 0 ? std::min(share, 1.0) : 0);
}

}  // namespace orisco::vessel
