#include "orisco/lumen/blurred_disc.h"

#include <cmath>
#include <numbers>

#include "orisco/lumen/simd.h"

namespace orisco::lumen {

BlurredDisc::BlurredDisc(const Squares& variances)
    : variances_(variances), log_longest_(std::log(std::max(variances[0], variances[1])) / 2) {}

void BlurredDisc::add(const Squares& offset) {
  offsets_.at(count_) = offset;
  distances_[count_++] = {std::sqrt(offset[0]), std::sqrt(offset[1])};
}

BlurredDisc::Form BlurredDisc::form_at(const Squares& offset) const {
  std::array<double, 3> theta{};
  for (int axis = 0; axis < 2; ++axis) {
    const double v = variances_[axis];
    theta[0] += v + offset[axis];
    theta[1] += v * (v + 2 * offset[axis]);
    theta[2] += v * v * (v + 3 * offset[axis]);
  }
  const double spread = theta[1] / (theta[0] * theta[0]);
  const double power = std::max(1 - 2 * theta[0] * theta[2] / (3 * theta[1] * theta[1]), 0.1);
  return {std::log(theta[0]), power, 1 + spread * power * (power - 1),
          1 / (power * std::sqrt(2 * spread))};
}

std::span<const double> BlurredDisc::values(double log_radius) {
  // Of the radius in the longer deviation: a square up to 1.4, and the form from 2.4.
  constexpr Interval log_change{0.34, 0.88};
  const double share =
      (log_radius - log_longest_ - log_change.low) / (log_change.high - log_change.low);
  if (!(share >= 1)) {
    set_by_square(std::exp(log_radius));
  }
  if (share > 0) {
    mix_in_form(log_radius, share);
  }
  return std::span(values_).first(count_);
}

void BlurredDisc::set_by_square(double radius) {
  const double half_side = std::numbers::sqrt3 / 2 * radius;
  const std::array per_deviation{1 / std::sqrt(2 * variances_[0]),
                                 1 / std::sqrt(2 * variances_[1])};
  // For each offset: the near sides of the square, and then the far ones.
  std::array<double, 4 * most_offsets> sides;
  for (std::size_t i = 0; i < count_; ++i) {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      sides[4 * i + axis] = per_deviation[axis] * (half_side - distances_[i][axis]);
      sides[4 * i + 2 + axis] = per_deviation[axis] * (half_side + distances_[i][axis]);
    }
  }
  simd::apply_erf(std::span(sides).first(4 * count_));
  for (std::size_t i = 0; i < count_; ++i) {
    values_[i] = std::numbers::pi / 12 * (sides[4 * i] + sides[4 * i + 2]) *
                 (sides[4 * i + 1] + sides[4 * i + 3]);
  }
}

void BlurredDisc::mix_in_form(double log_radius, double share) {
  for (; formed_ < count_; ++formed_) {
    forms_[formed_] = form_at(offsets_[formed_]);
  }
  std::array<double, most_offsets> memory;
  const std::span normals = std::span(memory).first((count_ + 3) / 4 * 4);
  std::ranges::fill(normals, 0);
  for (std::size_t i = 0; i < count_; ++i) {
    const auto [log_mean, power, centre, steepness] = forms_[i];
    normals[i] = steepness * (std::exp(power * (2 * log_radius - log_mean)) - centre) * M_SQRT1_2;
  }
  simd::apply_erf(normals);
  for (std::size_t i = 0; i < count_; ++i) {
    const double value = (1 + normals[i]) / 2;
    values_[i] = share >= 1 ? value : values_[i] + share * (value - values_[i]);
  }
}

}  // namespace orisco::lumen
