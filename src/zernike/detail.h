#pragma once

#include <cmath>
#include <vector>

#include "orisco/numeric/require.h"
#include "orisco/zernike/radial.h"

/// Checks and building blocks that the folder's source files share.
namespace orisco::zernike::detail {

inline void check_alpha(double alpha) {
  // Beyond the upper limit, Jacobi polynomials of a usual order overflow.
  require(alpha > -1 && alpha <= 1000, "alpha must exceed -1 and be at most 1000, but is ", alpha);
}

inline void check_index(const char* name, int index) {
  require(index >= 0, name, " must not be negative, but is ", index);
}

inline void check_rho(double rho) {
  require(rho >= 0, "rho must not be negative, but is ", rho);
}

inline void check_epsilon(double epsilon) {
  require(epsilon >= 0 && epsilon <= 1, "epsilon must lie in [0, 1], but is ", epsilon);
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

/// Entry [n][l] is R_n^{l,alpha}(rho) / (1 - rho^2)^alpha, by Janssen (79) to (82).
/// The printed (82) lacks the factor rho.
template <typename Real>
std::vector<std::vector<Real>> polynomial_table(int max_n, const Real& alpha, const Real& rho,
                                                Domain domain) {
  const Real half = half_dimension(domain);
  const Real lambda = alpha + half;
  std::vector<std::vector<Real>> table{{Real(1)}};
  std::vector<Real> factors{Real(1)};  // (d/2)_k / (lambda)_k
  for (int n = 0; n < max_n; ++n) {
    const Real last = (n + lambda) * rho / (n + 1);
    const Real before_last = (n + 2 * lambda - 1) / (n + 1);
    std::vector<Real> row(n + 2);
    for (int l = n + 1; l >= 0; l -= 2) {
      const Real up = l < n ? table[n][l + 1] : Real(0);
      const Real down = std::abs(l - 1) <= n ? table[n][std::abs(l - 1)] : Real(0);
      const Real both =
          domain == Domain::ball ? ((2 * l + 2) * up + 2 * l * down) / (2 * l + 1) : up + down;
      row[l] = last * both - (l < n ? before_last * table[n - 1][l] : Real(0));
    }
    table.push_back(std::move(row));
    factors.push_back(factors[n] * (n + half) / (n + lambda));
  }
  for (int n = 0; n <= max_n; ++n) {
    for (int l = n; l >= 0; l -= 2) {
      table[n][l] *= factors[(n + l) / 2];
    }
  }
  return table;
}

/// The factor that turns entry n of scaled_bessels(alpha + d / 2, ...) into Janssen (34).
double fourier_factor(int p, double alpha, Domain domain);

}  // namespace orisco::zernike::detail
