#include "orisco/zernike/scaled_profile.h"

#include <algorithm>

#include <boost/multiprecision/cpp_bin_float.hpp>

#include "orisco/zernike/detail.h"

namespace orisco::zernike {
namespace {

using Real = boost::multiprecision::cpp_bin_float_100;
using Reals = std::vector<Real>;

constexpr int max_beta = 64;
constexpr int max_eta = 400;

/// The series of C(epsilon rho), Janssen (111).
Reals scale(const Reals& series, double epsilon, Domain domain) {
  const auto terms = static_cast<int>(series.size());
  const auto radials = detail::polynomial_table<Real>(2 * terms - 2, 0, epsilon, domain);
  Reals scaled(terms);
  for (int l = 0; l < terms; ++l) {
    const Reals& row = radials[2 * l];
    for (int k = 0; k <= l; ++k) {
      scaled[k] += series[l] * (k < l ? row[2 * k] - row[2 * k + 2] : row[2 * k]);
    }
  }
  return scaled;
}

/// C_il^r, Janssen (118) and (124), for 0 <= i - l <= r.
Real lift(int r, int i, int l, double half) {
  const int k = i - l;
  Real above = r + 2 * l + half;
  Real below = i + r + l + half;
  for (int t = 0; t < r; ++t) {
    above *= t < k ? static_cast<double>(r - t) * (l + 1 + t) : i + half + t - k;
    below *= (t < k ? t + 1 : 1) * (i + l + half + t);
  }
  return above / below;
}

/// The series times rho^(2r): the matrix E of Janssen (117), applied as its two factors.
Reals times_power(const Reals& series, int r, Domain domain) {
  const double half = detail::half_dimension(domain);
  const auto terms = static_cast<int>(series.size());
  Reals product(terms + r);
  for (int l = 0; l < terms; ++l) {
    Real lifted = 0;
    for (int k = l; k <= std::min(l + r, terms - 1); ++k) {
      if (!series[k].is_zero()) {
        lifted += series[k] * lift(r, k, l, half);
      }
    }
    for (int j = l; j <= l + r && !lifted.is_zero(); ++j) {
      product[j] += lifted * lift(r, j, l, half) * (2 * j + half) / (r + 2 * l + half);
    }
  }
  return product;
}

/// Row j of F, Janssen (127) and (129). For a fractional delta no entry vanishes.
Reals f_row(const Real& delta, int j, Domain domain) {
  const double half = detail::half_dimension(domain);
  Real factor = 1;  // (-1)^(j-i) binom(delta, j - i) (i + d/2)_j / (i + d/2 + delta)_j
  for (int t = 0; t < j; ++t) {
    factor *= (j + half + t) / (j + half + t + delta);
  }
  Reals row(j + 1);
  for (int i = j; i >= 0 && !factor.is_zero(); --i) {
    row[i] = factor * (delta + 2 * i + half) / (delta + i + j + half);
    if (i > 0) {
      const double x = i - 1 + half;
      factor *= (j - i - delta) * x * (x + j + delta) / ((j - i + 1) * (x + j) * (x + delta));
    }
  }
  return row;
}

std::vector<double> rounded(const Reals& values) {
  std::vector<double> doubles(values.size());
  std::ranges::transform(values, doubles.begin(),
                         [](const Real& value) { return value.convert_to<double>(); });
  return doubles;
}

std::vector<double> truncate(const Reals& series, const Truncation& truncation, Domain domain) {
  const auto [beta, delta, epsilon] = truncation;
  require(beta >= 0 && beta <= max_beta && beta % 2 == 0, "beta must be even and from 0 to ",
          max_beta, ", but is ", beta);
  detail::check_alpha(delta);
  detail::check_epsilon(epsilon);
  const Reals inner = times_power(scale(series, epsilon, domain), beta / 2, domain);
  Reals sums(inner.size());
  for (int j = 0; j < std::ssize(inner); ++j) {
    const Reals row = f_row(delta, j, domain);
    for (int i = 0; i <= j; ++i) {
      sums[i] += inner[j] * row[i];
    }
  }
  std::vector<double> moments = rounded(sums);
  for (int p = 0; p < std::ssize(moments); ++p) {
    moments[p] *= norm({2 * p, 0}, delta, domain);
  }
  return moments;
}

}  // namespace

std::vector<double> e_coefficients(int r, int k, Domain domain) {
  detail::check_index("r", r);
  detail::check_index("k", k);
  Reals single(k + 1);
  single[k] = 1;
  return rounded(times_power(single, r, domain));
}

std::vector<double> f_coefficients(double delta, int j, Domain domain) {
  detail::check_alpha(delta);
  detail::check_index("j", j);
  return rounded(f_row(delta, j, domain));
}

std::vector<double> scaled_moments(const Series& c, const Truncation& truncation) {
  require(c.l == 0 && c.alpha == 0, "the series to scale must have l = 0 and alpha = 0");
  require(!c.coefficients.empty() && c.coefficients.size() <= max_eta + 1 &&
              std::ranges::all_of(c.coefficients, [](double x) { return std::isfinite(x); }),
          "the series to scale must have 1 to ", max_eta + 1, " finite coefficients");
  return truncate({c.coefficients.begin(), c.coefficients.end()}, truncation, c.domain);
}

std::vector<double> scaled_taper_moments(int eta, const Truncation& truncation, Domain domain) {
  require(eta >= 0 && eta <= max_eta, "eta must be from 0 to ", max_eta, ", but is ", eta);
  // Janssen (140) for l = delta = 0.
  const double half = detail::half_dimension(domain);
  Real moment = Real(1) / (2 * half);
  for (int t = 1; t <= eta; ++t) {
    moment = moment * t / (t + half);
  }
  Reals series(eta + 1);
  for (int p = 0; p <= eta; ++p) {
    series[p] = moment * (4 * p + 2 * half);
    moment = moment * ((p - eta) * (p + half)) / ((p + 1) * (eta + p + half + 1));
  }
  return truncate(series, truncation, domain);
}

}  // namespace orisco::zernike
