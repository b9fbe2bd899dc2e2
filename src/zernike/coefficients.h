#pragma once

#include <vector>

#include "orisco/zernike/radial.h"

/// Coefficients that link radial functions. "Moments" are the b_{l+2p}^{l,alpha} of Janssen (18)
/// for p = 0, 1, ...; series_from_moments turns them into a series.
namespace orisco::zernike {

/// C_{nn'}^{l,alpha}(epsilon) for n' = l, l + 2, ..., Janssen (52): R_n^{l,alpha}(epsilon rho) as a
/// series in R_{n'}^{l,0}(rho). Epsilon must lie in [0, 1]. By (54) for alpha = 0, else by (55).
std::vector<double> scaling_coefficients(Mode mode, double alpha, double epsilon, int terms,
                                         Domain domain = Domain::ball);

/// C_ps^{l+2->l,alpha} for s = 0 .. p + 1, Janssen (88) and (100): R_{l+2+2p}^{l+2,alpha} as a
/// series in R_{l+2s}^{l,alpha}.
std::vector<double> connection_coefficients(int l, double alpha, int p,
                                            Domain domain = Domain::ball);

/// A profile's moments of degree l + 2 from those of degree l, Janssen (89). They are one fewer.
std::vector<double> raise_degree(const std::vector<double>& moments, int l, double alpha,
                                 Domain domain = Domain::ball);

/// The moments of rho^beta (1 - rho^2)^alpha, Janssen (134) and (137). Needs beta >= 0.
std::vector<double> power_moments(double beta, int l, double alpha, int terms,
                                  Domain domain = Domain::ball);

/// The moments of rho^l (1 - rho^2)^(eta + alpha), Janssen (140) and (142). Needs eta >= 0.
std::vector<double> taper_moments(double eta, int l, double alpha, int terms,
                                  Domain domain = Domain::ball);

}  // namespace orisco::zernike
