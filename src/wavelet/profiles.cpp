#include "orisco/wavelet/profiles.h"

#include <algorithm>
#include <cmath>

#include "orisco/numeric/require.h"
#include "orisco/zernike/detail.h"

namespace orisco::wavelet {
namespace {

/// A profile is divided by its peak, so that must not underflow.
Peak checked(Peak peak) {
  require(peak.value > 1e-280, "the profile's powers are too extreme: its peak underflows");
  return peak;
}

}  // namespace

Peak power_peak(double alpha, double beta) {
  require(alpha > 0 && beta > 0 && std::isfinite(alpha + beta),
          "alpha and beta must be positive, but are ", alpha, " and ", beta);
  const double rho = std::sqrt(beta / (2 * alpha + beta));
  return checked({rho, zernike::Profile{beta, alpha}(rho)});
}

zernike::Profile power_profile(double alpha, double beta) {
  const double peak = power_peak(alpha, beta).value;
  return {beta, alpha, [peak](double /*rho*/) { return 1 / peak; }};
}

zernike::Profile flattened_profile(double alpha, double beta) {
  const Peak peak = power_peak(alpha, beta);
  const double curvature = std::pow(alpha + beta / 2, 3) / (alpha * beta);
  return {beta, alpha, [peak, curvature](double rho) {
            const double offset = rho * rho - peak.rho * peak.rho;
            return (1 + curvature * offset * offset) / peak.value;
          }};
}

Peak flattened_peak(double alpha, double beta) {
  const zernike::Profile profile = flattened_profile(alpha, beta);
  const double sum = alpha + beta / 2;
  const double rho = std::sqrt((beta / 2 * sum + 2 * alpha) / ((sum + 2) * sum));
  return {rho, profile(rho)};
}

// S' = 0 is a quadratic equation in rho^2. This form of its smaller root holds at epsilon = 0 too.
Peak MultiScale::peak(double epsilon) const {
  require_positive("power beta", beta);
  require_positive("power eta", eta);
  require_positive("power delta", delta);
  zernike::detail::check_epsilon(epsilon);
  const double half = beta / 2;
  const double squared = epsilon * epsilon;
  const double rim = half + delta;
  const double shape = squared * (half + eta);
  const double root = std::sqrt((rim - shape) * (rim - shape) + 4 * squared * eta * delta);
  const double x = beta / (rim + shape + root);
  return checked(
      {std::sqrt(x), std::pow(x, half) * std::pow(1 - squared * x, eta) * std::pow(1 - x, delta)});
}

double MultiScale::epsilon_for_peak(double rho) const {
  constexpr double rounding = 1e-12;
  const double lowest = peak(1).rho;
  const double highest = peak(0).rho;
  require(rho >= lowest * (1 - rounding) && rho <= highest * (1 + rounding), "with beta ", beta,
          ", eta ", eta, " and delta ", delta, " a peak must lie between ", lowest, " and ",
          highest, ", not at ", rho, "; raise ", rho < lowest ? "eta" : "beta");
  const double half = beta / 2;
  const double x = rho * rho;
  const double squared =
      (half - (half + delta) * x) / (x * (half + eta - (half + eta + delta) * x));
  return std::sqrt(std::clamp(squared, 0.0, 1.0));
}

zernike::Profile MultiScale::profile(double epsilon) const {
  return {beta, delta, [epsilon, power = eta, height = peak(epsilon).value](double rho) {
            return std::pow((1 - epsilon * rho) * (1 + epsilon * rho), power) / height;
          }};
}

}  // namespace orisco::wavelet
