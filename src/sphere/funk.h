#pragma once

#include <functional>
#include <vector>

namespace orisco::sphere {

/// lambda_l for l = 0 .. degree, Janssen (27): convolving with the smooth function f(cos angle)
/// scales degree l by 2 pi lambda_l.
std::vector<double> funk_hecke_eigenvalues(const std::function<double(double)>& f, int degree);

/// a_l^0 for l = 0 .. degree, Janssen (48) with the factor sqrt(pi (2l + 1)) that (17) implies:
/// the coefficients of a cap around z that is h(angle) up to the half-angle, and zero beyond.
/// The half-angle is in radians and must lie in (0, pi].
std::vector<double> cap_coefficients(const std::function<double(double)>& h, double half_angle,
                                     int degree);

/// P_l(0), Janssen (29): the factor by which the Funk transform scales degree l.
double funk_eigenvalue(int l);

/// The Funk transform: at each direction, the mean over the great circle perpendicular to it.
/// (The integral over that circle, Janssen (28), is 2 pi times as large.)
/// Takes and returns the coefficients of all harmonics up to a degree, ordered as by index_of.
std::vector<double> funk_transform(std::vector<double> coefficients);

}  // namespace orisco::sphere
