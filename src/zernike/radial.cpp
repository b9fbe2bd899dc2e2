#include "orisco/zernike/radial.h"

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

}  // namespace orisco::zernike
