#include "orisco/numeric/quadrature.h"

#include <cmath>
#include <utility>

#include <Eigen/Eigenvalues>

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

/// P_degree^(a,b), for many arguments. Boost's would work out the recursion anew for each.
class JacobiPolynomial {
 public:
  JacobiPolynomial(int degree, long double a, long double b) {
    if (degree > 0) {
      steps_.push_back({(a + b + 2) / 2, (a - b) / 2, 0});
    }
    for (int k = 2; k <= degree; ++k) {
      const long double s = 2 * k + a + b;
      const long double divisor = 2 * k * (k + a + b) * (s - 2);
      steps_.push_back({(s - 1) * s * (s - 2) / divisor, (s - 1) * (a * a - b * b) / divisor,
                        2 * (k + a - 1) * (k + b - 1) * s / divisor});
    }
  }

  long double operator()(long double t) const {
    long double before = 0;
    long double value = 1;
    for (const auto& [slope, offset, lag] : steps_) {
      before = std::exchange(value, (slope * t + offset) * value - lag * before);
    }
    return value;
  }

 private:
  /// P_k = (slope t + offset) P_(k-1) - lag P_(k-2).
  struct Step {
    long double slope;
    long double offset;
    long double lag;
  };
  std::vector<Step> steps_;
};

}  // namespace

std::vector<QuadratureNode> gauss_jacobi(int count, double left, double right) {
  require(count > 0, "a quadrature rule needs at least one node, not ", count);
  require(left > -1 && right > -1, "the powers of a Jacobi weight must exceed -1");
  const auto n = static_cast<unsigned>(count);
  const long double a = right;
  const long double b = left;
  const long double scale = std::exp(std::lgamma(n + a + 1) + std::lgamma(n + b + 1) -
                                     std::lgamma(n + a + b + 1) - std::lgamma(n + 1.0L));
  const JacobiPolynomial polynomial(count, a, b);
  const JacobiPolynomial lowered(count - 1, a + 1, b + 1);
  const auto slope_at = [&](long double t) { return (n + a + b + 1) / 2 * lowered(t); };
  std::vector<QuadratureNode> rule;
  // Weights from eigenvectors lose the tiny ones, so polish each zero and use the derivative.
  for (long double t : jacobi_zeros(count, right, left)) {
    t -= polynomial(t) / slope_at(t);
    const long double slope = slope_at(t);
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
