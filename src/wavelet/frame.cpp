#include "orisco/wavelet/frame.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include <boost/math/tools/roots.hpp>

#include "orisco/numeric/maximum.h"
#include "orisco/numeric/require.h"
#include "orisco/sphere/detail.h"
#include "orisco/sphere/harmonics.h"

namespace orisco::wavelet {
namespace {

/// Weighted sums of factors f_l and of their products. A spectrum is the sum over l of a radial
/// times an angular factor, so the frame's sums are dot products of radial and angular moments.
/// Terms of odd total degree cancel between n and -n.
struct Moments {
  std::vector<double> linear;
  std::vector<double> quadratic;

  explicit Moments(int degree) : linear(degree + 1), quadratic((degree + 1) * (degree + 1)) {}

  void add(const std::vector<double>& factors, double weight) {
    for (std::size_t l = 0; l < factors.size(); ++l) {
      linear[l] += l % 2 == 0 ? weight * factors[l] : 0;
      for (std::size_t other = l % 2; other < factors.size(); other += 2) {
        quadratic[l * linear.size() + other] += weight * factors[l] * factors[other];
      }
    }
  }
};

Moments radial_moments(const std::vector<Wavelet>& wavelets, int degree, double rho) {
  Moments moments(degree);
  for (const Wavelet& wavelet : wavelets) {
    std::vector<double> factors(wavelet.degree() + 1);
    for (int l = 0; l <= wavelet.degree(); ++l) {
      factors[l] = (2 * l + 1) * wavelet.angular(l) * wavelet.radial(l, rho);
    }
    moments.add(factors, 1);
  }
  return moments;
}

void widen(Bounds& bounds, const std::vector<double>& radial, const std::vector<double>& angular) {
  const double value = std::inner_product(radial.begin(), radial.end(), angular.begin(), 0.0);
  bounds = {std::min(bounds.lower, value), std::max(bounds.upper, value)};
}

}  // namespace

Bounds pass_band(const std::vector<Wavelet>& wavelets) {
  constexpr int samples = 1024;
  require(!wavelets.empty(), "the list of wavelets is empty");
  const auto profile = [&](double rho) {
    double sum = 0;
    for (const Wavelet& wavelet : wavelets) {
      sum += wavelet.radial(0, rho);
    }
    return sum;
  };
  const Maximum peak = find_maximum(profile, 0, 1, samples);
  require(peak.value > 0, "the sum of the profiles must be positive somewhere");
  const auto excess = [&](double rho) { return profile(rho) - peak.value / 2; };
  const auto first_crossing = [&](double from) {
    if (excess(from) >= 0) {
      return from;
    }
    const double step = (peak.at - from) / samples;
    while (excess(from + step) < 0) {
      from += step;
    }
    return boost::math::tools::bisect(excess, std::min(from, from + step),
                                      std::max(from, from + step),
                                      [](double a, double b) { return std::abs(b - a) < 1e-12; })
        .first;
  };
  return {first_crossing(0), first_crossing(1)};
}

FrameBounds frame_bounds(const std::vector<Wavelet>& wavelets,
                         const std::vector<sphere::WeightedDirection>& directions) {
  constexpr int shell_steps = 128;
  constexpr int spiral_probes = 2000;
  const Bounds band = pass_band(wavelets);
  require(!directions.empty(), "the list of directions is empty");
  const int degree = std::ranges::max_element(wavelets, {}, &Wavelet::degree)->degree();
  std::vector<Moments> shells;
  for (int i = 0; i <= shell_steps; ++i) {
    shells.push_back(
        radial_moments(wavelets, degree, band.lower + (band.upper - band.lower) * i / shell_steps));
  }
  // The directions themselves are likely extremes, so they lead the probes.
  std::vector<Vector3> probes;
  for (const auto& [unit, weight] : directions) {
    require_not_negative("weight of a direction", weight);
    probes.push_back(sphere::detail::checked_unit(unit));
  }
  std::ranges::copy(sphere::detail::spiral(spiral_probes), std::back_inserter(probes));

  constexpr double infinity = std::numeric_limits<double>::infinity();
  FrameBounds bounds{{infinity, -infinity}, {infinity, -infinity}};
  for (const Vector3& probe : probes) {
    Moments angular(degree);
    for (std::size_t i = 0; i < directions.size(); ++i) {
      angular.add(sphere::legendre_polynomials(degree, dot(probe, probes[i])),
                  directions[i].weight);
    }
    for (const Moments& shell : shells) {
      widen(bounds.energy, shell.quadratic, angular.quadratic);
      widen(bounds.sum, shell.linear, angular.linear);
    }
  }
  return bounds;
}

}  // namespace orisco::wavelet
