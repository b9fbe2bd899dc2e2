#pragma once

#include <vector>

#include "orisco/zernike/expansion.h"

/// Janssen's section 6: scaled-and-truncated profiles, expanded without quadrature. Its sums
/// cancel by many digits, so they run with 100. `moments` gives the same values faster.
namespace orisco::zernike {

/// E_kj^r for j = 0 .. k + r, Janssen (113) and (122): rho^(2r) R_2k^{0,0} in R_2j^{0,0}.
std::vector<double> e_coefficients(int r, int k, Domain domain = Domain::ball);

/// F_ji^delta for i = 0 .. j, Janssen (114) and (128): (1 - rho^2)^delta R_2j^{0,0} in
/// R_2i^{0,delta}. Delta follows the rule for alpha.
std::vector<double> f_coefficients(double delta, int j, Domain domain = Domain::ball);

/// Turns a function C into rho^beta C(epsilon rho) (1 - rho^2)^delta, Janssen (107).
struct Truncation {
  int beta = 0;        ///< Even, from 0 to 64.
  double delta = 0;    ///< Follows the rule for alpha.
  double epsilon = 1;  ///< From 0 to 1.
};

/// All non-zero moments b_2p^{0,delta} of the truncated C; raise_degree gives the other degrees.
/// C must have l = 0, alpha = 0 and 1 to 401 finite coefficients, which count as exact.
std::vector<double> scaled_moments(const Series& c, const Truncation& truncation);

/// The same for C = (1 - rho^2)^eta with eta from 0 to 400, which gives S of Janssen (151).
/// Here C's coefficients have the full precision too: rounding them can cost S twelve digits.
std::vector<double> scaled_taper_moments(int eta, const Truncation& truncation,
                                         Domain domain = Domain::ball);

}  // namespace orisco::zernike
