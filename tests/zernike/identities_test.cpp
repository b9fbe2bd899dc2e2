#include <numbers>

#include "numeric/checks.h"
#include "orisco/numeric/quadrature.h"
#include "orisco/zernike/coefficients.h"
#include "orisco/zernike/function.h"
#include "orisco/zernike/scaled_profile.h"

namespace orisco::zernike {
namespace {

using std::numbers::pi;
using test::relative_error;
using Complex = std::complex<double>;

/// Each identity runs on a random mode and alpha per parameter, on the ball and the disk in turn.
class ZernikeIdentity : public testing::TestWithParam<int> {
 protected:
  ZernikeIdentity() {
    for (int i = 0; i <= GetParam(); ++i) {
      l = draw.whole(0, 7);
      p = draw.whole(0, 6);
      alpha = i < 2 ? 0 : draw.real(-0.9, i < 6 ? 0 : 6);
    }
    mode = {l + 2 * p, l};
  }

  double r(double rho) const { return radial(mode, alpha, rho, domain); }

  /// The integral of f(rho) rho^(d-1), for an f that goes like (1 - rho)^alpha at the rim.
  double integral(const std::function<double(double)>& f) const {
    double sum = 0;
    for (const auto [rho, weight] : gauss_jacobi(60, ball ? 2 : 1, alpha)) {
      sum += weight * f(rho) / std::pow(1 - rho, alpha);
    }
    return sum;
  }

  /// The integral over the ball or disk, for such an f.
  Complex volume_integral(const std::function<Complex(const Vector3&)>& f) const {
    const auto rings = ball ? gauss_legendre(18, -1, 1) : std::vector<QuadratureNode>{{0, 1}};
    Complex sum = 0;
    for (const auto [rho, weight] : gauss_jacobi(24, ball ? 2 : 1, alpha)) {
      for (const auto [z, ring_weight] : rings) {
        for (int i = 0; i < 36; ++i) {
          const Complex across = std::polar(std::sqrt(1 - z * z), i * pi / 18);
          sum += weight * ring_weight * pi / 18 / std::pow(1 - rho, alpha) *
                 f(rho * Vector3{across.real(), across.imag(), z});
        }
      }
    }
    return sum;
  }

  Vector3 unit() {
    const Vector3 v = draw.unit();
    return normalized({v.x, v.y, ball ? v.z : 0});
  }

  Function function() {
    return {mode, ball ? draw.whole(-l, l) : (p % 2 * 2 - 1) * l, alpha, domain};
  }

  test::Draw draw;
  bool ball = GetParam() % 2 == 0;
  Domain domain = ball ? Domain::ball : Domain::disk;
  int l = 0;
  int p = 0;
  double alpha = 0;
  Mode mode{};
};

INSTANTIATE_TEST_SUITE_P(Seeded, ZernikeIdentity, testing::Range(0, 10));

TEST_P(ZernikeIdentity, RadialFunctionsAreOrthogonalAndAgreeByAllMethods) {
  for (int n = l; n <= mode.n + 4; n += 2) {
    const double product = integral([&](double rho) {
      return r(rho) * radial({n, l}, alpha, rho, domain) / std::pow(1 - rho * rho, alpha);
    });
    EXPECT_NEAR(product / norm(mode, alpha, domain), n == mode.n ? 1 : 0, 1e-11);
  }
  for (const double rho : {0.0, draw.real(0, 1), 1.0, 1.5}) {
    EXPECT_NEAR(radial_table(20, alpha, rho, domain)[mode.n][l], r(rho), 1e-12);
    EXPECT_NEAR(radial_by_integral(mode, alpha, rho, domain), r(rho), 1e-12);
  }
}

TEST_P(ZernikeIdentity, FourierTransformIsItsIntegral) {
  for (const double q : {0.0, 1e-70, 1e-3, 5.0, 40.0}) {
    const double expected = integral([&](double rho) {
      if (q < 1e-20) {  // The standard library's Bessel functions fail here.
        return l == 0 ? r(rho) : 0.0;
      }
      return r(rho) * static_cast<double>(ball ? std::sph_bessell(l, q * rho)
                                               : std::cyl_bessel_jl(l, q * rho));
    });
    EXPECT_NEAR(fourier_radial(mode, alpha, q, domain), expected, 1e-12) << q;
  }
  const Function z = function();
  const Vector3 x = 1.1 * unit();
  const Complex expected =
      volume_integral([&](const Vector3& w) { return z(w) * std::polar(1.0, 2 * pi * dot(w, x)); });
  EXPECT_LT(std::abs(z.fourier(x) - expected), 1e-11);
}

TEST_P(ZernikeIdentity, RadonTransformIsTheIntegralOverAPlane) {
  const Function z = function();
  const Vector3 normal = unit();
  const Vector3 first = normalized(cross(normal, {0, 0, 1}));
  const Vector3 second = cross(normal, first);
  const double tau = draw.real(-0.9, 0.9);
  const double extent = std::sqrt(1 - tau * tau);
  const int spokes = ball ? 32 : 2;
  Complex sum = 0;
  for (const auto [s, weight] : gauss_jacobi(40, 0, alpha)) {
    for (int i = 0; i < spokes; ++i) {
      const Vector3 spoke = std::cos(2 * pi * i / spokes) * first +
                            (ball ? std::sin(2 * pi * i / spokes) : 0) * second;
      sum += weight / std::pow(1 - s, alpha) * extent * (ball ? 2 * pi * extent * s / spokes : 1) *
             z(tau * normal + extent * s * spoke);
    }
  }
  EXPECT_LT(std::abs(z.radon(tau, 3 * normal) - sum), 1e-10);
  EXPECT_EQ(z.radon(-1.5, normal), 0.0);
}

TEST_P(ZernikeIdentity, SeparableFunctionHasItsCoefficientsValuesAndTransform) {
  const auto angular = [](const Vector3& u) {
    return Complex(1 + u.x * u.y - 2 * u.y * u.y * u.z * u.z, 0.5 * u.x * u.x - u.x * u.z);
  };
  const auto odd = [](const Vector3& u) { return Complex(u.x * u.y * u.y, u.z - u.y); };
  for (const int power : {3, 4}) {  // A power of A's parity and degree has a finite series.
    const auto a = [&](const Vector3& u) { return power == 3 ? odd(u) : angular(u); };
    const Profile b{static_cast<double>(power), alpha, [](double rho) { return 2 - rho * rho; }};
    const auto whole = [&](const Vector3& w) { return a(normalized(w)) * b(length(w)); };
    const Separable series(a, b, 4, alpha, 7, domain);
    const Vector3 x = 0.7 * unit();
    EXPECT_LT(std::abs(series(x) - whole(x)), 1e-11);
    for (const Vector3& at : {x, Vector3{}}) {
      const Complex expected = volume_integral(
          [&](const Vector3& w) { return whole(w) * std::polar(1.0, 2 * pi * dot(w, at)); });
      EXPECT_LT(std::abs(series.fourier(at) - expected), 1e-10);
    }
    const Function z{{power, power - 2}, 2 - power, alpha, domain};
    const Complex product = volume_integral([&](const Vector3& w) {
      return whole(w) * std::conj(z(w)) / std::pow(1 - dot(w, w), alpha);
    });
    const double squared_norm = (ball ? 1 : 2 * pi) * norm(z.mode, alpha, domain);
    EXPECT_LT(std::abs(series.coefficient(z.mode, z.m) - product / squared_norm), 1e-10);
    EXPECT_EQ(series.coefficient({8, 0}, 0), 0.0);
  }
}

TEST_P(ZernikeIdentity, ScalingCoefficientsGiveTheScaledFunction) {
  for (const double epsilon : {0.0, 0.4, 0.95}) {
    const Series series{l, 0, scaling_coefficients(mode, alpha, epsilon, 60, domain), domain};
    EXPECT_NEAR(series(0.6), r(0.6 * epsilon), 1e-11);
  }
  const double at_rim = integral([&](double rho) { return r(rho) * std::pow(rho, l); });
  EXPECT_NEAR(scaling_coefficients(mode, alpha, 1, 1, domain)[0], at_rim / norm({l, l}, 0, domain),
              1e-10);
}

TEST_P(ZernikeIdentity, ConnectionRaisesTheDegree) {
  const Series series{l, alpha, connection_coefficients(l, alpha, p, domain), domain};
  EXPECT_NEAR(series(0.8), radial({mode.n + 2, l + 2}, alpha, 0.8, domain), 1e-13);
  const Profile profile{1.5, 2.5, [](double rho) { return std::cos(9 * rho); }};
  EXPECT_LT(relative_error(raise_degree(moments(profile, l, alpha, 13, domain), l, alpha, domain),
                           moments(profile, l + 2, alpha, 12, domain)),
            1e-12);
}

TEST_P(ZernikeIdentity, SpecialProfilesHaveTheirClosedForms) {
  for (const double power : {l + 2.0, draw.real(0, 20)}) {
    EXPECT_LT(relative_error(power_moments(power, l, alpha, 20, domain),
                             moments({power, alpha}, l, alpha, 20, domain)),
              1e-11);
    EXPECT_LT(relative_error(taper_moments(power, l, alpha, 20, domain),
                             moments({1.0 * l, power + alpha}, l, alpha, 20, domain)),
              1e-11);
  }
}

TEST_P(ZernikeIdentity, ScaledProfilesAgreeWithQuadrature) {
  const double rho = draw.real(0, 1);
  const double standard = radial({2 * p, 0}, 0, rho, domain);
  EXPECT_NEAR((Series{0, 0, e_coefficients(l, p, domain), domain}(rho)),
              std::pow(rho, 2 * l) * standard, 1e-13);
  EXPECT_NEAR((Series{0, alpha, f_coefficients(alpha, p, domain), domain}(rho)),
              std::pow(1 - rho * rho, alpha) * standard, 1e-13);
  const double epsilon = draw.real(0, 1);
  const Series c{0, 0, {1, -0.5, 0.25, 2}, domain};
  const Profile profile{2.0 * l, alpha, [&](double x) { return c(epsilon * x); }};
  EXPECT_LT(relative_error(scaled_moments(c, {2 * l, alpha, epsilon}),
                           moments(profile, 0, alpha, 4 + l, domain)),
            1e-11);
}

TEST(Zernike, SharpScaledProfilesKeepTheirDigits) {
  for (const Domain domain : {Domain::ball, Domain::disk}) {
    for (const auto& [beta, eta] : {std::pair{16, 150}, {64, 190}}) {
      const int power = eta;
      const Profile s{1.0 * beta, 4, [&](double x) { return std::pow(1 - x * x, power); }};
      EXPECT_LT(relative_error(scaled_taper_moments(eta, {beta, 4, 1}, domain),
                               moments(s, 0, 4, eta + beta / 2 + 1, domain)),
                1e-11);
    }
  }
}

TEST(Zernike, NothingInRangeIsNaNOrInfinite) {
  for (const Domain domain : {Domain::ball, Domain::disk}) {
    for (const double alpha : {-0.999, 0.0, 100.0, 1000.0}) {
      for (const Mode mode : {Mode{0, 0}, {400, 0}, {400, 200}, {400, 400}}) {
        double sum = norm(mode, alpha, domain) + power_moments(2.5, mode.l, alpha, 200).back() +
                     taper_moments(150, mode.l, alpha, 200).back() +
                     connection_coefficients(mode.l, alpha, 200, domain)[0];
        for (const double x : {0.0, 1e-300, 0.5, 1 - 1e-16, 1.0, 700.0, 1e4, 1e300}) {
          sum += radial(mode, alpha, x, domain) + fourier_radial(mode, alpha, x, domain) +
                 radon_radial(mode, alpha, x, domain);
        }
        sum += radial_table(mode.n, alpha, 0.5, domain)[mode.n][mode.l] +
               radial_by_integral(mode, alpha, 0.5, domain);
        EXPECT_TRUE(std::isfinite(sum)) << alpha << " " << mode.n << " " << mode.l;
      }
    }
  }
}

TEST(Zernike, RefusesInvalidArguments) {
  EXPECT_REFUSED(radial({3, 0}, 0, 0.5), "n - l must be even");
  EXPECT_REFUSED(norm({0, 2}, 0), "non-negative");
  EXPECT_REFUSED(radial({1, -1}, 0, 0.5), "l must not be negative");
  EXPECT_REFUSED(radial({0, 0}, -1, 0.5), "alpha must exceed -1");
  EXPECT_REFUSED(radial({0, 0}, 1001, 0.5), "at most 1000");
  EXPECT_REFUSED(radial_table(2, 0, NAN), "rho");
  EXPECT_REFUSED(fourier_radial({0, 0}, 0, -1), "frequency q");
  EXPECT_REFUSED(radon_radial({0, 0}, 0, NAN), "tau");
  EXPECT_REFUSED((Function{{2, 2}, 3}({})), "|m| must not exceed l");
  EXPECT_REFUSED((Function{{2, 2}, 1, 0, Domain::disk}({})), "l must equal |m|");
  EXPECT_REFUSED((Function{{0, 0}, 0, 0, Domain::disk}({0, 0, 1})), "z = 0");
  EXPECT_REFUSED(expand({}, 4, 0, 2), "at least the degree");
  EXPECT_REFUSED(moments({0, 0, [](double /*rho*/) { return NAN; }}, 0, 0, 1), "not finite");
  EXPECT_REFUSED(scaling_coefficients({0, 0}, 0, 1.1, 1), "epsilon");
  EXPECT_REFUSED(raise_degree({}, 0, 0), "one moment");
  EXPECT_REFUSED(power_moments(-1, 0, 0, 1), "beta");
  EXPECT_REFUSED(scaled_taper_moments(3, {1, 0, 1}), "beta must be even");
  EXPECT_REFUSED(scaled_moments({2, 0, {1}}, {}), "l = 0");
}

}  // namespace
}  // namespace orisco::zernike
