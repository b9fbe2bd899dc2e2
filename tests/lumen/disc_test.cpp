#include <random>

#include "orisco/lumen/blurred_disc.h"
#include "orisco/lumen/simd.h"
#include "support/vector_units.h"

namespace orisco::lumen {
namespace {

TEST(BlurredDisc, EqualsTheIntegralOfTheGaussianOverTheDisc) {
  const std::array sigmas{1.6, 0.7};
  constexpr double step = 0.02;
  for (const double radius : {0.8, 2.0, 6.0}) {
    for (const Vector3& at :
         {Vector3{}, {radius, 0}, {0, radius + 1}, {radius - 1, 1}, {radius + 2, 0}}) {
      double sum = 0;
      const int steps = static_cast<int>(radius / step) + 1;
      engine::for_each_voxel(
          {{-steps, -steps, 0}, {steps, steps, 1}}, [&](int i, int j, int /*k*/) {
            const Vector3 point{step * (i + 0.5), step * (j + 0.5)};
            const Vector3 away{(point.x - at.x) / sigmas[0], (point.y - at.y) / sigmas[1]};
            sum += length(point) < radius ? std::exp(-dot(away, away) / 2) : 0;
          });
      BlurredDisc disc({sigmas[0] * sigmas[0], sigmas[1] * sigmas[1]});
      disc.add({at.x * at.x, at.y * at.y});
      EXPECT_NEAR(disc.values(std::log(radius))[0],
                  sum * step * step / (2 * M_PI * sigmas[0] * sigmas[1]), 0.04);
    }
  }
}

TEST(Erf, EqualsTheStandardLibrarysOnEveryVectorUnit) {
  test::on_each_vector_unit([] {
    const std::array given{-40.0, -2.5, -0.3, 0.0, 1e-3, 0.8, 3.0, 1e30};
    std::array values = given;
    simd::apply_erf(values);
    for (std::size_t i = 0; i < given.size(); ++i) {
      EXPECT_NEAR(values[i], std::erf(given[i]), 3e-7);
    }
  });
}

simd::DiscSums sums_by_definition(const simd::Disc& disc, const Evidence& evidence,
                                  const Lattice& lattice) {
  simd::DiscSums sums;
  engine::for_each_voxel(grown({{}, lattice.size}, {12, 12, 12}), [&](int x, int y, int z) {
    const Vector3 offset = lattice.position({x, y, z}) - disc.centre;
    const double depth = disc.half_thickness - std::abs(dot(offset, disc.axis));
    if (const double radius = length(cross(offset, disc.axis)); depth > 0 && radius < disc.radius) {
      const int byte = evidence[{x, y, z}];
      sums.mass += byte * depth;
      sums.moment = sums.moment + byte * depth * offset;
      sums.in_rim += radius > disc.radius - 1 ? 1 : 0;
      sums.sure_in_rim += radius > disc.radius - 1 && byte > 200 ? 1 : 0;
    }
  });
  return sums;
}

TEST(DiscSums, EqualTheirDefinitionAlsoAtTheFacesOnEveryVectorUnit) {
  const Grid grid{{21, 18, 9}, {0.8, 1, 2.1}};
  const Lattice lattice(grid);
  Evidence evidence(grid.size);
  std::mt19937 random(1);
  engine::for_each_voxel(grid.box(), [&](int x, int y, int z) {
    evidence.hold({x, y, z}) = static_cast<std::uint8_t>(random());
  });
  for (const simd::Disc& disc : {simd::Disc{{8.1, 9.3, 8.2}, normalized({1, 2, 3}), 5.3, 1.4},
                                 simd::Disc{{0.3, 16.2, 1.1}, normalized({1, 0.1, 0}), 7.7, 1},
                                 simd::Disc{{15.7, 0.2, 16.4}, {0, 0, 1}, 3.1, 2.1}}) {
    const simd::DiscSums expected = sums_by_definition(disc, evidence, lattice);
    test::on_each_vector_unit([&] {
      const simd::DiscSums sums = simd::sum_disc(disc, 200, evidence, lattice);
      EXPECT_NEAR(sums.mass, expected.mass, 1e-8);
      EXPECT_LT(length(sums.moment - expected.moment), 1e-8);
      EXPECT_EQ(sums.in_rim, expected.in_rim);
      EXPECT_EQ(sums.sure_in_rim, expected.sure_in_rim);
    });
  }
}

}  // namespace
}  // namespace orisco::lumen
