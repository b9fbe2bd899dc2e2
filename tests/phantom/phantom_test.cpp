#include "orisco/phantom/phantom.h"

#include <numbers>
#include <numeric>

#include <gtest/gtest.h>

#include "orisco/phantom/shapes.h"
#include "support/images.h"

namespace orisco::phantom {
namespace {

const Grid grid{{48, 40, 36}, {1, 1, 1.5}};

TEST(Phantom, ASegmentCoversTheVolumeOfACapsule) {
  test::Image image(grid);
  const Segment segment{{10, 10, 10}, {30, 25, 40}, 3};
  draw(segment, grid, image.view());
  const double volume = std::numbers::pi * (9 * length(segment.to - segment.from) + 36);
  EXPECT_NEAR(1.5 * std::accumulate(image.voxels.begin(), image.voxels.end(), 0.0) / volume, 1,
              0.01);
}

TEST(Phantom, TheTruthIsWhereTheCleanImageHasHalfItsContrast) {
  for (const Kind kind : {Kind::tree, Kind::crossing, Kind::helix}) {
    const Phantom made = generate({.kind = kind, .contrast = 80}, grid);
    EXPECT_GT(std::ranges::count(made.truth, 1), 500);
    EXPECT_TRUE(std::ranges::equal(made.image, made.truth, [](float value, float truth) {
      return (value >= 40) == (truth == 1);
    }));
  }
}

TEST(Phantom, OnlyTheSeedChangesTheVessels) {
  const Phantom plain = generate({}, grid);
  EXPECT_EQ(generate({}, grid).image, plain.image);
  EXPECT_NE(generate({.seed = 2}, grid).truth, plain.truth);
  for (const Settings& settings :
       {Settings{.noise = 5}, {.blobs = 2}, {.plates = 1}, {.edges = 1}}) {
    const Phantom cluttered = generate(settings, grid);
    EXPECT_EQ(cluttered.truth, plain.truth);
    EXPECT_NE(cluttered.image, plain.image);
  }
}

TEST(Phantom, ACtHoldsItsTissues) {
  const Phantom made = generate({.kind = Kind::ct, .noise = 0}, {{96, 96, 64}});
  for (const float hu : {-900.0F, -100.0F, 100.0F, 145.0F, 300.0F, 900.0F}) {
    EXPECT_GT(std::ranges::count(made.image, hu), 50) << hu;
  }
  for (const float region : {0.0F, 1.0F, 2.0F, 3.0F}) {
    EXPECT_GT(std::ranges::count(made.regions, region), 50) << region;
  }
}

}  // namespace
}  // namespace orisco::phantom
