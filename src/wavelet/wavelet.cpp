#include "orisco/wavelet/wavelet.h"

#include <algorithm>
#include <array>
#include <numbers>

#include "orisco/numeric/bessel.h"
#include "orisco/numeric/require.h"
#include "orisco/sphere/detail.h"
#include "orisco/sphere/funk.h"
#include "orisco/sphere/harmonics.h"
#include "orisco/wavelet/detail.h"
#include "orisco/zernike/detail.h"

namespace orisco::wavelet {
namespace {

/// a_l, the mean of P_l over the cap.
std::vector<double> cap_means(const Cap& cap, int degree) {
  std::vector<double> means(degree + 1, 1.0);
  if (cap.shape == Cap::Shape::heat) {
    for (int l = 0; l <= degree; ++l) {
      means[l] = std::exp(-l * (l + 1) * cap.width * cap.width / 2);
    }
  } else if (cap.shape == Cap::Shape::bump) {
    const std::vector<double> coefficients = sphere::cap_coefficients(
        [&](double angle) { return std::exp(-1 / (1 - std::pow(angle / cap.width, 2))); },
        cap.width, degree);
    for (int l = 0; l <= degree; ++l) {
      means[l] = coefficients[l] / (coefficients[0] * std::sqrt(2 * l + 1));
    }
  }
  return means;
}

struct Polar {
  double radius;
  /// P_l of the cosine of the angle with the direction. At the origin any angle will do.
  std::vector<double> legendre;
};

Polar polar(const Vector3& point, const Vector3& direction, int degree) {
  const double radius = length(point);
  require(std::isfinite(radius), "a wavelet needs a point at a finite distance, not ", radius);
  const double along = dot(point, sphere::detail::checked_unit(direction));
  const double cosine = radius > 0 ? std::clamp(along / radius, -1.0, 1.0) : 0;
  return {radius, sphere::legendre_polynomials(degree, cosine)};
}

}  // namespace

void detail::check(const Design& design) {
  require(design.profile.origin_power > 0 && design.profile.rim_power > 0,
          "a wavelet's profile must vanish at the origin and at the rim");
  require(design.degree >= 0 && design.degree <= max_degree, "the degree must be from 0 to ",
          max_degree, ", not ", design.degree);
  require(design.series_order >= design.degree && design.series_order <= max_series_order,
          "the series order must be from the degree, ", design.degree, ", to ", max_series_order,
          ", not ", design.series_order);
  require(design.cap.shape == Cap::Shape::point ||
              (design.cap.width >= 1e-6 && design.cap.width <= std::numbers::pi),
          "the cap's width must be from 1e-6 to pi radians, not ", design.cap.width);
}

// By Janssen (36) the last term is a Bessel function of order n + alpha + 1, which peaks there.
Wavelet::Wavelet(const Design& design)
    : series_order_(design.series_order),
      reach_(design.series_order + design.profile.rim_power + 1) {
  detail::check(design);
  const double alpha = design.profile.rim_power;
  series_ = zernike::expand(design.profile, design.degree, alpha, design.series_order);
  angular_ = cap_means(design.cap, design.degree);
  for (int l = 0; l <= design.degree; ++l) {
    angular_[l] *= l % 2 == 0 ? sphere::funk_eigenvalue(l) : 1;
    // 4 pi i^l / (2 pi)^3, but for the i of odd l.
    const double factor = (l % 4 < 2 ? 1 : -1) / (2 * std::numbers::pi * std::numbers::pi);
    std::vector<double>& terms = kernel_terms_.emplace_back(series_[l].coefficients);
    for (int p = 0; p < std::ssize(terms); ++p) {
      terms[p] *= factor * (2 * l + 1) * angular_[l] *
                  zernike::detail::fourier_factor(p, alpha, zernike::Domain::ball);
    }
  }
}

double Wavelet::spectrum(const Vector3& k, const Vector3& direction) const {
  const auto [rho, legendre] = polar(k, direction, degree());
  double sum = 0;
  for (int l = 0; l <= degree(); ++l) {
    sum += (2 * l + 1) * angular_[l] * series_[l](rho) * legendre[l];
  }
  return sum;
}

std::complex<double> Wavelet::kernel(const Vector3& x, const Vector3& direction) const {
  const auto [radius, legendre] = polar(x, direction, degree());
  const std::vector<double> bessels = scaled_bessels(series_[0].alpha + 1.5, series_order_, radius);
  std::array<double, 2> parts{};
  for (int l = 0; l <= degree(); ++l) {
    double sum = 0;
    for (int p = 0; p < std::ssize(kernel_terms_[l]); ++p) {
      sum += kernel_terms_[l][p] * bessels[l + 2 * p];
    }
    parts[l % 2] += sum * legendre[l];
  }
  return {parts[0], parts[1]};
}

}  // namespace orisco::wavelet
