#include "orisco/zernike/radial.h"

#include <algorithm>
#include <numbers>

#include <boost/math/special_functions/gegenbauer.hpp>

#include "orisco/numeric/bessel.h"
#include "orisco/numeric/quadrature.h"
#include "orisco/zernike/detail.h"

namespace orisco::zernike {

double radial(Mode mode, double alpha, double rho, Domain domain) {
  const int p = detail::checked_p(mode, alpha);
  detail::check_rho(rho);
  const double taper = detail::taper(alpha, rho);
  return taper == 0 ? 0 : taper * detail::polynomials(mode.l, alpha, p + 1, rho, domain).back();
}

double norm(Mode mode, double alpha, Domain domain) {
  const int p = detail::checked_p(mode, alpha);
  const double half = detail::half_dimension(domain);
  const auto ratio = static_cast<double>(detail::pochhammer(p + 1, alpha) /
                                         detail::pochhammer(p + mode.l + half, alpha));
  return ratio / (2 * (mode.n + alpha + half));
}

std::vector<std::vector<double>> radial_table(int max_n, double alpha, double rho, Domain domain) {
  detail::check_index("n", max_n);
  detail::check_alpha(alpha);
  detail::check_rho(rho);
  const double taper = detail::taper(alpha, rho);
  std::vector<std::vector<double>> table;
  for (const auto& row :
       detail::polynomial_table<long double>(max_n, alpha, std::min(rho, 1.0), domain)) {
    std::vector<double>& values = table.emplace_back();
    for (const long double value : row) {
      values.push_back(static_cast<double>(taper * value));
    }
  }
  return table;
}

double radial_by_integral(Mode mode, double alpha, double rho, Domain domain) {
  const int p = detail::checked_p(mode, alpha);
  detail::check_rho(rho);
  const double taper = detail::taper(alpha, rho);
  if (taper == 0) {
    return 0;
  }
  // On the disk the Legendre polynomial and its weight turn into Chebyshev's.
  const long double half = detail::half_dimension(domain);
  const double power = detail::half_dimension(domain) - 1.5;
  long double sum = 0;
  long double weights = 0;
  for (const auto [x, weight] : gauss_jacobi(mode.l + p + 1, power, power)) {
    const long double t = 2.0L * x - 1;
    const long double angular =
        domain == Domain::ball ? std::legendrel(mode.l, t) : std::cos(mode.l * std::acos(t));
    sum += weight * angular * boost::math::gegenbauer(mode.n, alpha + half, rho * t);
    weights += weight;
  }
  return static_cast<double>(taper * sum / weights * detail::pochhammer(half, alpha) /
                             detail::pochhammer(p + mode.l + half, alpha));
}

double fourier_radial(Mode mode, double alpha, double q, Domain domain) {
  const int p = detail::checked_p(mode, alpha);
  require_not_negative("frequency q", q);
  return detail::fourier_factor(p, alpha, domain) *
         scaled_bessels(alpha + detail::half_dimension(domain), mode.n, q).back();
}

double radon_radial(Mode mode, double alpha, double tau, Domain domain) {
  const int p = detail::checked_p(mode, alpha);
  require(!std::isnan(tau), "tau must be a number");
  if (std::abs(tau) >= 1) {
    return 0;
  }
  // 1 / c of (63) and the taper, in logarithms: their factors overflow.
  const long double half = detail::half_dimension(domain);
  const long double lambda = alpha + half;
  const long double logarithm = (lambda - 0.5L) * std::log(4 * (1.0L - tau) * (1.0L + tau)) +
                                (half - 1) * std::log(std::numbers::pi_v<long double>) +
                                std::log(detail::pochhammer(p + 1, alpha)) + std::lgamma(lambda) +
                                std::lgamma(mode.n + 1.0L) - std::lgamma(mode.n + 2 * lambda);
  return static_cast<double>(std::exp(logarithm) *
                             boost::math::gegenbauer<long double>(mode.n, lambda, tau));
}

}  // namespace orisco::zernike
