#pragma once

#include <functional>
#include <vector>

#include "orisco/zernike/radial.h"

namespace orisco::zernike {

/// A radial profile B(rho) = rho^origin_power (1 - rho^2)^rim_power smooth(rho) on [0, 1].
/// Any function can go into `smooth`; stating its powers keeps the quadrature accurate to rounding.
struct Profile {
  double origin_power = 0;
  double rim_power = 0;
  std::function<double(double)> smooth = [](double /*rho*/) { return 1.0; };

  /// B(rho); zero for rho > 1.
  double operator()(double rho) const;
};

/// The sum over p of coefficients[p] R_{l+2p}^{l,alpha}, Janssen (20) and (25).
struct Series {
  int l = 0;
  double alpha = 0;
  std::vector<double> coefficients;
  Domain domain = Domain::ball;

  double operator()(double rho) const;
};

/// b_{l+2p}^{l,alpha} for p = 0 .. terms - 1, by Gauss quadrature of Janssen (18) and (23).
/// Exact to rounding, relative to the largest, if `smooth` is a polynomial of degree below 400.
std::vector<double> moments(const Profile& profile, int l, double alpha, int terms,
                            Domain domain = Domain::ball);

/// The series with coefficients b / N.
Series series_from_moments(std::vector<double> moments, int l, double alpha,
                           Domain domain = Domain::ball);

/// The profile's series for each l = 0 .. max_l, up to the order n = max_n.
std::vector<Series> expand(const Profile& profile, int max_l, double alpha, int max_n,
                           Domain domain = Domain::ball);

}  // namespace orisco::zernike
