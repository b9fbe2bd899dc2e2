#include <gtest/gtest.h>

#include "orisco/engine/survey/probe.h"
#include "support/images.h"

namespace orisco::engine {
namespace {

using test::Image;

TEST(Noise, EstimateFindsTheDeviationBesideVesselsAndPadding) {
  const Grid grid{{96, 96, 40}, {0.7, 0.7, 2}};
  Image image = test::with_noise(test::drawn(grid, test::tube({1, 2, 1}, 2)), 12);
  EXPECT_NEAR(cautious_noise(image.scan(), {}), 12, 0.8);
  std::fill_n(image.voxels.begin(), image.voxels.size() / 2, NAN);
  EXPECT_NEAR(cautious_noise(image.scan(), {}), 12, 0.8);
}

}  // namespace
}  // namespace orisco::engine
