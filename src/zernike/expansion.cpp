#include "orisco/zernike/expansion.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "orisco/numeric/quadrature.h"
#include "orisco/zernike/detail.h"

namespace orisco::zernike {
namespace {

/// A program makes several wavelets of one profile, and the rule is most of the work for each.
std::vector<QuadratureNode> recent_rule(int count, double left, double right) {
  thread_local std::tuple<int, double, double> last;
  thread_local std::vector<QuadratureNode> rule;
  if (const std::tuple next{count, left, right}; next != last) {
    rule = gauss_jacobi(count, left, right);
    last = next;
  }
  return rule;
}

/// A rule for integrals of B(rho) rho^(d-1) times polynomials of degree up to max_n.
std::vector<QuadratureNode> rule_weighted_by(const Profile& profile, int max_n, Domain domain) {
  constexpr int nodes_for_smooth_part = 210;
  // Short series share one rule.
  constexpr int lowest_order = 16;
  require(static_cast<bool>(profile.smooth), "a profile needs its smooth part");
  require(profile.origin_power >= 0 && profile.rim_power > -1,
          "a profile's origin power must not be negative and its rim power must exceed -1");
  auto rule = recent_rule(nodes_for_smooth_part + std::max(max_n, lowest_order) / 2,
                          profile.origin_power + static_cast<int>(domain) - 1, profile.rim_power);
  for (auto& [rho, weight] : rule) {
    weight *= std::pow(1 + rho, profile.rim_power) * profile.smooth(rho);
    require(std::isfinite(weight), "the profile is not finite at rho = ", rho);
  }
  return rule;
}

std::vector<double> integrate(const std::vector<QuadratureNode>& rule, int l, double alpha,
                              int terms, Domain domain) {
  std::vector<double> sums(terms);
  for (const auto [rho, weight] : rule) {
    const std::vector<double> values = detail::polynomials(l, alpha, terms, rho, domain);
    for (int p = 0; p < terms; ++p) {
      sums[p] += weight * values[p];
    }
  }
  return sums;
}

}  // namespace

double Profile::operator()(double rho) const {
  detail::check_rho(rho);
  const double taper = detail::taper(rim_power, rho);
  return taper == 0 ? 0 : std::pow(rho, origin_power) * taper * smooth(rho);
}

double Series::operator()(double rho) const {
  detail::checked_p({l, l}, alpha);
  detail::check_rho(rho);
  const double taper = detail::taper(alpha, rho);
  if (taper == 0) {
    return 0;
  }
  const auto values =
      detail::polynomials(l, alpha, static_cast<int>(coefficients.size()), rho, domain);
  return taper * std::inner_product(values.begin(), values.end(), coefficients.begin(), 0.0);
}

std::vector<double> moments(const Profile& profile, int l, double alpha, int terms, Domain domain) {
  detail::checked_p({l, l}, alpha);
  detail::check_index("the number of terms", terms);
  return integrate(rule_weighted_by(profile, l + 2 * terms, domain), l, alpha, terms, domain);
}

Series series_from_moments(std::vector<double> moments, int l, double alpha, Domain domain) {
  for (int p = 0; p < std::ssize(moments); ++p) {
    moments[p] /= norm({l + 2 * p, l}, alpha, domain);
  }
  return {l, alpha, std::move(moments), domain};
}

std::vector<Series> expand(const Profile& profile, int max_l, double alpha, int max_n,
                           Domain domain) {
  detail::checked_p({max_l, max_l}, alpha);
  require(max_n >= max_l, "the series order ", max_n, " must be at least the degree ", max_l);
  const auto rule = rule_weighted_by(profile, max_n, domain);
  std::vector<Series> series;
  for (int l = 0; l <= max_l; ++l) {
    series.push_back(series_from_moments(integrate(rule, l, alpha, (max_n - l) / 2 + 1, domain), l,
                                         alpha, domain));
  }
  return series;
}

}  // namespace orisco::zernike
