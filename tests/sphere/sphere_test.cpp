#include <numbers>
#include <numeric>

#include "numeric/checks.h"
#include "orisco/sphere/directions.h"
#include "orisco/sphere/funk.h"
#include "orisco/sphere/harmonics.h"
#include "orisco/sphere/projection.h"

namespace orisco::sphere {
namespace {

using std::numbers::pi;

double synthesis(const std::vector<double>& coefficients, int degree, const Vector3& unit) {
  return std::inner_product(coefficients.begin(), coefficients.end(),
                            real_harmonics(degree, unit).begin(), 0.0);
}

Vector3 mirrored(const Vector3& v, int axis) {
  return {axis == 0 ? -v.x : v.x, axis == 1 ? -v.y : v.y, axis == 2 ? -v.z : v.z};
}

/// The weights are positive, sum to 1, and give (n.axis)^degree its mean over the sphere.
void expect_rule(const std::vector<WeightedDirection>& directions, int degree) {
  const Vector3 axis = normalized({0.3, -0.5, 0.8});
  double total = 0;
  double mean = 0;
  for (const auto& [unit, weight] : directions) {
    EXPECT_GT(weight, 0);
    EXPECT_NEAR(length(unit), 1, 1e-14);
    total += weight;
    for (int power = 2; power <= degree; power += 2) {
      mean += weight * ((power + 1) * std::pow(dot(unit, axis), power) - 1);
    }
  }
  EXPECT_NEAR(total, 1, 1e-12);
  EXPECT_NEAR(mean, 0, 1e-11);
}

TEST(Harmonics, AgreeWithTheStandardLibrary) {
  const double theta = 0.7;
  const double phi = -2.1;
  const Vector3 unit{std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi),
                     std::cos(theta)};
  const auto real = real_harmonics(30, unit);
  const auto complex = complex_harmonics(30, unit);
  EXPECT_DOUBLE_EQ(real[0], isotropic_harmonic);
  for (int l = 0; l <= 30; ++l) {
    EXPECT_NEAR(legendre_polynomials(30, unit.z)[l], std::legendre(l, unit.z), 1e-14);
    for (int m = -l; m <= l; ++m) {
      const double polar = std::sph_legendre(l, std::abs(m), theta);
      const double azimuthal = m < 0 ? std::sin(-m * phi) : std::cos(m * phi);
      EXPECT_LT(std::abs(complex[index_of({l, m})] - polar * std::polar(1.0, m * phi)), 1e-13);
      EXPECT_NEAR(real[index_of({l, m})],
                  std::pow(-1, m) * std::sqrt(m == 0 ? 1 : 2) * polar * azimuthal, 1e-13);
    }
  }
}

TEST(Harmonics, AreOrthonormalAndHaveTheStatedParity) {
  const Projection project(5, 5);
  const Vector3 unit = normalized({1, 2, 3});
  for (int l = 0; l <= 5; ++l) {
    for (int m = -l; m <= l; ++m) {
      const auto harmonic = [&](const Vector3& u) {
        return real_harmonics(5, u)[index_of({l, m})];
      };
      std::vector<double> expected(36);
      expected[index_of({l, m})] = 1;
      EXPECT_LT(test::relative_error(project(harmonic), expected), 1e-14);
      for (int axis = 0; axis < 3; ++axis) {
        EXPECT_NEAR(harmonic(mirrored(unit, axis)),
                    (is_odd({l, m}, axis) ? -1 : 1) * harmonic(unit), 1e-14);
      }
    }
  }
}

TEST(Funk, TransformIsTheMeanOverAGreatCircle) {
  const auto function = [](const Vector3& u) { return std::pow(0.3 + u.x - 0.5 * u.y * u.z, 3); };
  const Vector3 axis = normalized({1, -2, 0.7});
  const auto [first, second] = tangents(axis);
  double mean = 0;
  for (int i = 0; i < 16; ++i) {
    mean += function(std::cos(i * pi / 8) * first + std::sin(i * pi / 8) * second) / 16;
  }
  EXPECT_NEAR(synthesis(funk_transform(Projection(6, 6)(function)), 6, axis), mean, 1e-14);
}

TEST(Funk, HeckeEigenvaluesOfAPlaneWaveAreBesselFunctions) {
  const auto values =
      funk_hecke_eigenvalues([](double t) { return std::cos(9 * t) + std::sin(9 * t); }, 12);
  for (int l = 0; l <= 12; ++l) {
    EXPECT_NEAR(values[l], (l % 4 < 2 ? 2 : -2) * std::sph_bessel(l, 9.0), 1e-14);
  }
}

TEST(Funk, FlatCapHasItsClosedForm) {
  const double t = std::cos(0.6);
  const auto values = cap_coefficients([](double /*angle*/) { return 1.0; }, 0.6, 8);
  EXPECT_NEAR(values[0], 2 * pi * (1 - t) * isotropic_harmonic, 1e-14);
  for (int l = 1; l <= 8; ++l) {
    const double integral = (std::legendre(l - 1, t) - std::legendre(l + 1, t)) / (2 * l + 1);
    EXPECT_NEAR(values[l], 2 * pi * std::sph_legendre(l, 0, 0.0) * integral, 1e-14);
  }
}

TEST(Directions, OctantSetIsClosedUnderSwappingAxes) {
  const auto units = octant_directions(4);
  ASSERT_EQ(units.size(), 10U);
  for (const Vector3& u : units) {
    EXPECT_GT(std::min({u.x, u.y, u.z}), 0);
    for (const Vector3& image : {Vector3{u.y, u.x, u.z}, Vector3{u.y, u.z, u.x}}) {
      EXPECT_TRUE(std::ranges::any_of(units, [&](auto v) { return length(v - image) < 1e-14; }));
    }
  }
}

TEST(Directions, EveryCountIsWellSpread) {
  for (int count = 6; count <= 170; count += 2) {
    SCOPED_TRACE(count);
    const auto directions = even_directions(count);
    ASSERT_EQ(std::ssize(directions), count / 2);
    expect_rule(directions, count < 12 ? 0 : 2);
    double nearest = 0;
    for (const auto& a : directions) {
      for (const auto& b : directions) {
        nearest = std::max(nearest, &a == &b ? 0 : std::abs(dot(a.unit, b.unit)));
      }
    }
    EXPECT_GT(std::acos(nearest), 0.85 * std::sqrt(4 * pi / count));
  }
}

TEST(Directions, IntegrateHighDegreesExactly) {
  for (const auto& [count, degree] :
       {std::pair{6, 2}, {12, 4}, {42, 8}, {60, 6}, {92, 10}, {162, 14}, {500, 20}, {1962, 32}}) {
    SCOPED_TRACE(count);
    expect_rule(even_directions(count), degree);
  }
}

TEST(Directions, IcosahedralSetsAreMirrorSymmetric) {
  for (const int count : {6, 12, 42, 92, 162}) {
    const auto directions = even_directions(count);
    for (const WeightedDirection& a : directions) {
      for (int axis = 0; axis < 3; ++axis) {
        EXPECT_TRUE(std::ranges::any_of(directions, [&](const WeightedDirection& b) {
          return length(cross(mirrored(a.unit, axis), b.unit)) < 1e-14 &&
                 std::abs(a.weight - b.weight) < 1e-12;
        }));
      }
    }
  }
}

TEST(Directions, OwnListKeepsOrderAndSignAndDropsRepeats) {
  const auto kept =
      weigh_directions({{0, 0, -2}, {1e300, 0, 0}, {0, 0, 5}, {0, -1e-300, 0}, {3, 1e-9, 0}});
  ASSERT_EQ(kept.size(), 3U);
  EXPECT_EQ(kept[0].unit.z, -1);
  EXPECT_EQ(kept[1].unit.x, 1);
  EXPECT_EQ(kept[2].unit.y, -1);
  expect_rule(kept, 2);
  expect_rule(weigh_directions({{1, 2, 3}}), 0);
}

TEST(Directions, ClusteredOnesShareTheirWeight) {
  test::Draw draw;
  std::vector<Vector3> list{{1, 0, 0}};
  for (int i = 0; i < 30; ++i) {
    list.push_back(Vector3{0, 0, 1} + 0.01 * draw.unit());
  }
  const auto directions = weigh_directions(list);
  expect_rule(directions, 0);
  EXPECT_NEAR(directions[0].weight, 0.5, 0.01);
}

TEST(Sphere, RefusesInvalidArguments) {
  for (const int count : {4, 7, 2002}) {
    EXPECT_REFUSED(even_directions(count), "even and from 6 to 2000");
  }
  EXPECT_REFUSED(weigh_directions({}), "empty");
  EXPECT_REFUSED(weigh_directions({{0, 0, 0}}), "not zero");
  EXPECT_REFUSED(weigh_directions({{1, NAN, 0}}), "finite");
  EXPECT_REFUSED(octant_directions(0), "at least one row");
  EXPECT_REFUSED(real_harmonics(-1, {0, 0, 1}), "negative");
  EXPECT_REFUSED(funk_transform({1, 2}), "(L + 1)^2");
  EXPECT_REFUSED(cap_coefficients([](double x) { return x; }, 4, 2), "half-angle");
}

}  // namespace
}  // namespace orisco::sphere
