#include "orisco/zernike/detail.h"

#include <boost/math/special_functions/gamma.hpp>

namespace orisco::zernike::detail {

long double pochhammer(long double x, long double a) {
  return 1 / boost::math::tgamma_delta_ratio(x, a);
}

double taper(double alpha, double rho) {
  if (rho >= 1) {
    return rho == 1 && alpha == 0 ? 1 : 0;
  }
  return std::pow((1 - rho) * (1 + rho), alpha);
}

// Jacobi's three-term recursion. A series needs every term, and Boost returns only the last.
std::vector<double> polynomials(int l, double alpha, int terms, double rho, Domain domain) {
  const double beta = l + half_dimension(domain) - 1;
  const double t = 2 * rho * rho - 1;
  std::vector<double> values(terms, std::pow(rho, l));
  if (terms > 1) {
    values[1] *= (alpha - beta + (alpha + beta + 2) * t) / 2;
  }
  for (int p = 2; p < terms; ++p) {
    const double s = 2 * p + alpha + beta;
    const double last = (s - 1) * (s * (s - 2) * t + alpha * alpha - beta * beta);
    const double before_last = 2 * (p + alpha - 1) * (p + beta - 1) * s;
    values[p] = (last * values[p - 1] - before_last * values[p - 2]) / (2 * p * (s - p) * (s - 2));
  }
  return values;
}

double fourier_factor(int p, double alpha, Domain domain) {
  const double half = half_dimension(domain);
  const long double size =
      pochhammer(p + 1, alpha) / (2 * (alpha + half) * pochhammer(half, alpha));
  return static_cast<double>(p % 2 == 0 ? size : -size);
}

}  // namespace orisco::zernike::detail
