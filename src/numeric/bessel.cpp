#include "orisco/numeric/bessel.h"

#include <algorithm>
#include <cmath>

#include <boost/math/special_functions/bessel.hpp>

namespace orisco {
namespace {

/// The first term of each power series.
void fill_near_zero(std::vector<double>& values, double nu, double x) {
  values[0] = 1;
  for (int n = 1; n < std::ssize(values); ++n) {
    values[n] = values[n - 1] * x / (2 * (nu + n));
  }
}

/// Miller's downward recursion. Its scale follows from Neumann's series for (x / 2)^nu, by which
/// the values at n = 2k, weighted with (nu + 2k) (nu)_k / k!, sum to nu.
void fill_downward(std::vector<double>& values, double nu, double x) {
  constexpr double large = 1e150;
  const auto count = static_cast<int>(values.size());
  const int start = std::max(count, static_cast<int>(x)) + static_cast<int>(12 * std::cbrt(x)) + 12;
  const double two_over_x = 2 / x;
  double above = 0;
  double value = 1;
  double sum = 0;
  for (int n = start; n >= 0; --n) {
    if (n < count) {
      values[n] = value;
    }
    if (n % 2 == 0) {
      sum = (nu + n) * value + (2 * nu + n) / (n + 2) * sum;
    }
    const double below = (nu + n) * two_over_x * value - above;
    above = value;
    value = below;
    if (std::abs(value) > large || std::abs(sum) > large) {
      for (int i = n; i < count; ++i) {
        values[i] /= large;
      }
      above /= large;
      value /= large;
      sum /= large;
    }
  }
  const double scale = nu / sum;
  for (double& entry : values) {
    entry *= scale;
  }
}

/// The upward recursion, which is stable while the order stays below x.
void fill_upward(std::vector<double>& values, double nu, double x) {
  const double scale = std::exp(boost::math::lgamma(nu + 1) - nu * std::log(x / 2));
  double value = boost::math::cyl_bessel_j(nu, x);
  double above = boost::math::cyl_bessel_j(nu + 1, x);
  for (int n = 0; n < std::ssize(values); ++n) {
    values[n] = scale * value;
    const double next = 2 * (nu + n + 1) / x * above - value;
    value = above;
    above = next;
  }
}

}  // namespace

// A series needs every order, and Boost would start anew for each.
std::vector<double> scaled_bessels(double nu, int last, double x) {
  constexpr double second_term_is_negligible = 1e-8;
  constexpr double upward_is_cheaper = 400;
  std::vector<double> values(last + 1);
  if (x < second_term_is_negligible) {
    fill_near_zero(values, nu, x);
  } else if (x < std::max(upward_is_cheaper, 1.5 * (nu + last))) {
    fill_downward(values, nu, x);
  } else {
    fill_upward(values, nu, x);
  }
  return values;
}

}  // namespace orisco
