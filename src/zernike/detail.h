#pragma once

#include <cmath>
#include <vector>

#include "orisco/numeric/require.h"
#include "orisco/zernike/radial.h"

/// Checks and building blocks that the folder's source files share.
namespace orisco::zernike::detail {

inline void check_alpha(double alpha) {
  require(alpha > -1 && std::isfinite(alpha), "alpha must be finite and exceed -1, but is ", alpha);
}

inline void check_index(const char* name, int index) {
  require(index >= 0, name, " must not be negative, but is ", index);
}

inline void check_rho(double rho) {
  require(rho >= 0, "rho must not be negative, but is ", rho);
}

/// The number p in n = l + 2p, once the mode and alpha are checked.
inline int checked_p(Mode mode, double alpha) {
  check_index("l", mode.l);
  require(mode.n >= mode.l && (mode.n - mode.l) % 2 == 0,
          "n - l must be even and non-negative, but n is ", mode.n, " and l is ", mode.l);
  check_alpha(alpha);
  return (mode.n - mode.l) / 2;
}

/// d / 2. Formulas for the ball turn into those for the disk when 3/2 becomes 1.
constexpr double half_dimension(Domain domain) {
  return static_cast<int>(domain) / 2.0;
}

/// (x)_a = Gamma(x + a) / Gamma(x), Janssen (11). The wide type keeps ratios of these finite.
long double pochhammer(long double x, long double a);

/// (1 - rho^2)^alpha inside the rim and 0 outside. On the rim it is 0 unless alpha = 0.
double taper(double alpha, double rho);

/// R_{l+2p}^{l,alpha}(rho) / (1 - rho^2)^alpha for p = 0 .. terms - 1.
std::vector<double> polynomials(int l, double alpha, int terms, double rho, Domain domain);

/// The factor that turns entry n of scaled_bessels(alpha + d / 2, ...) into Janssen (34).
double fourier_factor(int p, double alpha, Domain domain);

}  // namespace orisco::zernike::detail
