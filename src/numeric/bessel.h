#pragma once

#include <vector>

namespace orisco {

/// Gamma(nu + 1) J_{nu+n}(x) / (x / 2)^nu for n = 0 .. last. The factor makes the values finite
/// and accurate down to x = 0, where they are 1, 0, 0, ... Needs nu > 0 and a finite x >= 0.
std::vector<double> scaled_bessels(double nu, int last, double x);

}  // namespace orisco
