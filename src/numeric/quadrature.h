#pragma once

#include <vector>

namespace orisco {

struct QuadratureNode {
  double x;
  double weight;
};

/// Gauss rule on [0, 1] for the weight x^left (1 - x)^right, exact up to degree 2 count - 1.
/// Even the tiniest weights have full relative accuracy. Both powers must exceed -1.
std::vector<QuadratureNode> gauss_jacobi(int count, double left, double right);

/// Gauss rule on [from, to] for the weight 1.
std::vector<QuadratureNode> gauss_legendre(int count, double from, double to);

}  // namespace orisco
