#pragma once

#include <functional>
#include <vector>

namespace orisco {

/// A local minimum of a function, by the simplex of Nelder and Mead (1965). The simplex starts
/// `step` wide, and stops once it is narrower than `tolerance`, or after 200 moves.
std::vector<double> simplex_minimum(
    const std::function<double(const std::vector<double>&)>& function,
    const std::vector<double>& start, double step, double tolerance);

}  // namespace orisco
