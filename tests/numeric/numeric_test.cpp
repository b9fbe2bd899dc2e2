#include <numbers>

#include "numeric/checks.h"
#include "orisco/numeric/bessel.h"
#include "orisco/numeric/maximum.h"
#include "orisco/numeric/quadrature.h"
#include "orisco/numeric/simplex.h"

namespace orisco {
namespace {

TEST(Quadrature, JacobiRuleIsExactUpToItsDegree) {
  test::Draw draw;
  for (int trial = 0; trial < 20; ++trial) {
    const int count = draw.whole(1, 60);
    const double left = trial == 0 ? -0.5 : draw.real(-0.9, 20);
    const double right = trial == 0 ? -0.5 : draw.real(-0.9, 20);
    const auto rule = gauss_jacobi(count, left, right);
    for (const int power : {0, count, 2 * count - 1}) {
      double sum = 0;
      for (const auto [x, weight] : rule) {
        sum += weight * std::pow(x, power);
      }
      EXPECT_NEAR(sum / std::beta(left + power + 1, right + 1), 1, 1e-12);
    }
  }
}

TEST(Quadrature, LegendreRuleCoversItsInterval) {
  double sum = 0;
  for (const auto [x, weight] : gauss_legendre(12, -1, 2)) {
    sum += weight * std::exp(x);
  }
  EXPECT_NEAR(sum, std::exp(2) - std::exp(-1), 1e-14);
  EXPECT_REFUSED(gauss_legendre(0, 0, 1), "at least one node");
  EXPECT_REFUSED(gauss_jacobi(3, -1, 0), "exceed -1");
}

TEST(Maximum, IsTheHighestOfSeveralPeaksOrAnEnd) {
  const auto wave = [](double x) { return std::exp(x) * std::sin(x); };
  EXPECT_NEAR(find_maximum(wave, 0, 10, 20).at, 2.75 * std::numbers::pi, 1e-6);
  EXPECT_DOUBLE_EQ(find_maximum(wave, 0, 1, 20).value, wave(1));
}

TEST(Simplex, FollowsRosenbrocksValleyToItsMinimum) {
  const auto valley = [](const std::vector<double>& at) {
    return std::pow(1 - at[0], 2) + 100 * std::pow(at[1] - at[0] * at[0], 2);
  };
  for (const double coordinate : simplex_minimum(valley, {-1.2, 1}, 0.5, 1e-6)) {
    EXPECT_NEAR(coordinate, 1, 1e-4);
  }
}

TEST(Bessel, AllOrdersAgreeWithTheStandardLibrary) {
  for (const double nu : {0.01, 1.5, 4.25, 40.0}) {
    for (const double x : {1e-9, 1e-7, 0.3, 7.5, 60.0, 399.0, 401.0, 900.0}) {
      std::vector<double> expected;
      for (int n = 0; n <= 80; ++n) {
        expected.push_back(static_cast<double>(std::tgamma(nu + 1) / std::pow(x / 2.0L, nu) *
                                               std::cyl_bessel_jl(nu + n, x)));
      }
      EXPECT_LT(test::relative_error(scaled_bessels(nu, 80, x), expected), 1e-12) << nu << " " << x;
    }
  }
  EXPECT_EQ(scaled_bessels(2, 2, 0), (std::vector<double>{1, 0, 0}));
}

}  // namespace
}  // namespace orisco
