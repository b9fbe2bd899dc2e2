#pragma once

#include <vector>

namespace orisco::sphere {

/// P_l(0), Janssen (29): the factor by which the Funk transform scales degree l.
double funk_eigenvalue(int l);

/// The Funk transform: at each direction, the mean over the great circle perpendicular to it.
/// (The integral over that circle, Janssen (28), is 2 pi times as large.)
/// Takes and returns the coefficients of all harmonics up to a degree, ordered as by index_of.
std::vector<double> funk_transform(std::vector<double> coefficients);

}  // namespace orisco::sphere
