#include "orisco/sphere/funk.h"

#include <cmath>
#include <numbers>

#include "orisco/numeric/quadrature.h"
#include "orisco/numeric/require.h"
#include "orisco/sphere/harmonics.h"

namespace orisco::sphere {
namespace {

/// The integrals of h(angle) P_l(cos angle) sin(angle) from 0 to the half-angle.
std::vector<double> zonal_moments(const std::function<double(double)>& h, double half_angle,
                                  int degree) {
  constexpr int nodes_for_function = 128;
  require(degree >= 0, "the degree must not be negative, but is ", degree);
  std::vector<double> sums(degree + 1);
  for (const auto [angle, weight] : gauss_legendre(nodes_for_function + degree, 0, half_angle)) {
    const double value = weight * std::sin(angle) * h(angle);
    require(std::isfinite(value), "the function is not finite at the angle ", angle);
    const std::vector<double> legendre = legendre_polynomials(degree, std::cos(angle));
    for (int l = 0; l <= degree; ++l) {
      sums[l] += value * legendre[l];
    }
  }
  return sums;
}

}  // namespace

std::vector<double> funk_hecke_eigenvalues(const std::function<double(double)>& f, int degree) {
  return zonal_moments([&](double angle) { return f(std::cos(angle)); }, std::numbers::pi, degree);
}

std::vector<double> cap_coefficients(const std::function<double(double)>& h, double half_angle,
                                     int degree) {
  require(half_angle > 0 && half_angle <= std::numbers::pi,
          "a cap's half-angle must lie in (0, pi], but is ", half_angle);
  std::vector<double> coefficients = zonal_moments(h, half_angle, degree);
  for (int l = 0; l <= degree; ++l) {
    coefficients[l] *= std::sqrt(std::numbers::pi * (2 * l + 1));
  }
  return coefficients;
}

double funk_eigenvalue(int l) {
  require(l >= 0, "l must not be negative, but is ", l);
  return l % 2 == 0 ? std::legendre(static_cast<unsigned>(l), 0.0) : 0;
}

std::vector<double> funk_transform(std::vector<double> coefficients) {
  const auto count = static_cast<int>(coefficients.size());
  const auto degrees = static_cast<int>(std::lround(std::sqrt(count)));
  require(degrees * degrees == count, "the harmonics up to a degree L number (L + 1)^2, not ",
          count);
  for (int l = 0; l < degrees; ++l) {
    const double factor = funk_eigenvalue(l);
    for (int m = -l; m <= l; ++m) {
      coefficients[index_of({l, m})] *= factor;
    }
  }
  return coefficients;
}

}  // namespace orisco::sphere
