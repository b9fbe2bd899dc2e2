#include "orisco/numeric/quadrature.h"

#include <cmath>

#include <Eigen/Eigenvalues>
#include <boost/math/special_functions/jacobi.hpp>

#include "orisco/numeric/require.h"

namespace orisco {
namespace {

/// Zeros of P_count^(a,b), as the eigenvalues of its recursion matrix (Golub and Welsch).
Eigen::VectorXd jacobi_zeros(int count, double a, double b) {
  Eigen::VectorXd diagonal(count);
  Eigen::VectorXd beside(count - 1);
  diagonal[0] = (b - a) / (a + b + 2);
  for (int k = 1; k < count; ++k) {
    const double s = 2 * k + a + b;
    const double ratio = k == 1 ? 1 : (k + a + b) / (s - 1);  // 0 / 0 when a + b = -1
    diagonal[k] = (b * b - a * a) / (s * (s + 2));
    beside[k - 1] = 2 / s * std::sqrt(k * (k + a) * (k + b) * ratio / (s + 1));
  }
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  return solver.computeFromTridiagonal(diagonal, beside, Eigen::EigenvaluesOnly).eigenvalues();
}

}  // namespace

std::vector<QuadratureNode> gauss_jacobi(int count, double left, double right) {
  require(count > 0, "a quadrature rule needs at least one node, not ", count);
  require(left > -1 && right > -1, "the powers of a Jacobi weight must exceed -1");
  const auto n = static_cast<unsigned>(count);
  const long double a = right;
  const long double b = left;
  const long double scale = std::exp(std::lgamma(n + a + 1) + std::lgamma(n + b + 1) -
                                     std::lgamma(n + a + b + 1) - std::lgamma(n + 1.0L));
  std::vector<QuadratureNode> rule;
  // Weights from eigenvectors lose the tiny ones, so polish each zero and use the derivative.
  for (long double t : jacobi_zeros(count, right, left)) {
    t -= boost::math::jacobi(n, a, b, t) / boost::math::jacobi_prime(n, a, b, t);
    const long double slope = boost::math::jacobi_prime(n, a, b, t);
    rule.push_back({static_cast<double>((1 + t) / 2),
                    static_cast<double>(scale / ((1 - t) * (1 + t) * slope * slope))});
  }
  return rule;
}

std::vector<QuadratureNode> gauss_legendre(int count, double from, double to) {
  std::vector<QuadratureNode> rule = gauss_jacobi(count, 0, 0);
  for (auto& [x, weight] : rule) {
    x = from + (to - from) * x;
    weight *= to - from;
  }
  return rule;
}

}  // namespace orisco
