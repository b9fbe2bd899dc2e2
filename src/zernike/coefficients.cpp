#include "orisco/zernike/coefficients.h"

#include "orisco/numeric/quadrature.h"
#include "orisco/zernike/detail.h"

namespace orisco::zernike {
namespace {

/// A rule in u = 1 - rho on [0, 1] for the weight (1 - epsilon rho)^alpha. The weight is singular
/// just beyond the rim, so the panels halve towards it.
std::vector<QuadratureNode> rule_towards_rim(int nodes, double alpha, double epsilon) {
  if (epsilon == 1) {
    return gauss_jacobi(nodes, alpha, 0);
  }
  const std::vector<QuadratureNode> panel = gauss_legendre(nodes, 0, 1);
  std::vector<QuadratureNode> rule;
  double to = 1;
  while (to > 0) {
    const double from = epsilon * to > 1 - epsilon ? to / 2 : 0;
    for (const auto [x, weight] : panel) {
      const double u = from + (to - from) * x;
      rule.push_back({u, (to - from) * weight * std::pow(1 - epsilon + epsilon * u, alpha)});
    }
    to = from;
  }
  return rule;
}

/// Janssen (55). The hypergeometric form (60) cancels to nothing near n = 60.
std::vector<double> scaling_by_quadrature(Mode mode, double alpha, double epsilon, int terms,
                                          Domain domain) {
  const int p = (mode.n - mode.l) / 2;
  const int nodes = mode.l + p + terms + static_cast<int>(alpha) + 16;
  std::vector<double> sums(terms);
  for (const auto [u, weight] : rule_towards_rim(nodes, alpha, epsilon)) {
    const double rho = 1 - u;
    const double scaled = weight * std::pow(1 + epsilon * rho, alpha) *
                          detail::polynomials(mode.l, alpha, p + 1, epsilon * rho, domain).back() *
                          std::pow(rho, static_cast<int>(domain) - 1);
    const std::vector<double> values = detail::polynomials(mode.l, 0, terms, rho, domain);
    for (int s = 0; s < terms; ++s) {
      sums[s] += 2 * (mode.l + 2 * s + detail::half_dimension(domain)) * scaled * values[s];
    }
  }
  return sums;
}

/// The sequence with a first term and the ratio of term p + 1 to term p.
template <typename Ratio>
std::vector<double> by_ratios(long double first, int terms, Ratio ratio) {
  detail::check_index("the number of terms", terms);
  std::vector<double> values(terms);
  for (int p = 0; p < terms; ++p) {
    values[p] = static_cast<double>(first);
    first *= ratio(p);
  }
  return values;
}

}  // namespace

std::vector<double> scaling_coefficients(Mode mode, double alpha, double epsilon, int terms,
                                         Domain domain) {
  const int p = detail::checked_p(mode, alpha);
  detail::check_epsilon(epsilon);
  detail::check_index("the number of terms", terms);
  if (alpha != 0) {
    return scaling_by_quadrature(mode, alpha, epsilon, terms, domain);
  }
  const auto standard = [&](int s) {
    return s <= p ? radial({mode.n, mode.l + 2 * s}, 0, epsilon, domain) : 0;
  };
  std::vector<double> coefficients(terms);
  for (int s = 0; s < terms; ++s) {
    coefficients[s] = standard(s) - standard(s + 1);
  }
  return coefficients;
}

// Janssen (99) and (103) to (106).
std::vector<double> connection_coefficients(int l, double alpha, int p, Domain domain) {
  detail::checked_p({l, l}, alpha);
  detail::check_index("p", p);
  const double order = l + detail::half_dimension(domain);
  const double a = alpha + order;
  std::vector<double> coefficients(p + 2);
  coefficients[p + 1] = (p + 1) / (a + p + 1);
  double factor = order / ((a + p) * (a + p + 1));
  for (int s = p; s >= 0; --s) {
    coefficients[s] = (a + 2 * s) * factor;
    factor *= s > 0 ? -(alpha + s) / (a + s - 1) : 0;
  }
  return coefficients;
}

// The coefficients for s <= p are a product of a factor in p and one in s, so one pass does.
std::vector<double> raise_degree(const std::vector<double>& moments, int l, double alpha,
                                 Domain domain) {
  detail::checked_p({l, l}, alpha);
  require(!moments.empty(), "raising the degree uses up one moment, but there is none");
  const double order = l + detail::half_dimension(domain);
  const double a = alpha + order;
  std::vector<double> raised(moments.size() - 1);
  double sum = 0;
  for (int p = 0; p < std::ssize(raised); ++p) {
    sum = ((a + 2 * p) / (a + p) * moments[p] - (alpha + p) * sum) / (a + p + 1);
    raised[p] = order * sum + (p + 1) / (a + p + 1) * moments[p + 1];
  }
  return raised;
}

// Ratios, here and below, since the printed Gamma functions have poles and overflow.
std::vector<double> power_moments(double beta, int l, double alpha, int terms, Domain domain) {
  detail::checked_p({l, l}, alpha);
  require_not_negative("power beta", beta);
  const long double excess = (static_cast<long double>(beta) - l) / 2;
  const long double order = excess + l + detail::half_dimension(domain);
  return by_ratios(std::betal(alpha + 1.0L, order) / 2, terms, [&](long double p) {
    return (excess - p) * (p + alpha + 1) / ((p + 1) * (order + p + alpha + 1));
  });
}

std::vector<double> taper_moments(double eta, int l, double alpha, int terms, Domain domain) {
  detail::checked_p({l, l}, alpha);
  require_not_negative("power eta", eta);
  const long double rim = 1.0L + eta + alpha;
  const long double order = l + detail::half_dimension(domain);
  return by_ratios(std::betal(rim, order) / 2, terms, [&](long double p) {
    return (p - eta) * (order + p) / ((p + 1) * (rim + order + p));
  });
}

}  // namespace orisco::zernike
