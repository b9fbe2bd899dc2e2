#include "orisco/score/enhance.h"

#include <gtest/gtest.h>

#include "orisco/engine/volume.h"
#include "support/images.h"

namespace orisco {
namespace {

using namespace test;

const Grid cube{{56, 56, 56}};

Image crossing() {
  return drawn(cube, any_of({tube({1, 0.2, 0}, 2), tube({-0.2, 1, 0.4}, 2)}));
}

Image enhanced(const Image& image, const EnhanceSettings& settings = {}, int threads = 0) {
  Image result(image.grid);
  enhance(image.scan(), settings, {result.writer()}, {threads});
  return result;
}

Image blurred(Image image, double sigma) {
  for (int axis = 0; axis < 3; ++axis) {
    const Image before = image;
    engine::for_each_voxel(cube.box(), [&](int x, int y, int z) {
      double sum = 0;
      double total = 0;
      for (int step = -6; step <= 6; ++step) {
        Index3 at{x, y, z};
        at[axis] = engine::mirrored(at[axis] + step, cube.size[axis]);
        const double weight = std::exp(-step * step / (2 * sigma * sigma));
        sum += weight * before(at[0], at[1], at[2]);
        total += weight;
      }
      image.view()(x, y, z) = static_cast<float>(sum / total);
    });
  }
  return image;
}

TEST(Enhance, BeatsTheBestGaussianBlurByTwoDecibelsAndKeepsTheCrossing) {
  const Image clean = crossing();
  const Image noisy = with_noise(clean, 30);
  const Image result = enhanced(noisy);
  for (const double sigma : {0.9, 1.1, 1.3, 1.5, 1.8, 2.2}) {
    EXPECT_GT(20 * std::log10(rms_difference(blurred(noisy, sigma), clean) /
                              rms_difference(result, clean)),
              2);
  }
  double sum = 0;
  engine::for_each_voxel({{27, 27, 27}, {30, 30, 30}},
                         [&](int x, int y, int z) { sum += result(x, y, z); });
  EXPECT_NEAR(sum / 27, 100, 10);
}

TEST(Enhance, KeepsTheIntensitiesOnBothSidesOfAnEdge) {
  const Image clean =
      sampled(cube, [](const Vector3& p) { return p.x + 0.2 * p.y < 0 ? -900 : 100; });
  const Image result = enhanced(with_noise(clean, 20));
  EXPECT_NEAR(result(8, 28, 28), -900, 5);
  EXPECT_NEAR(result(48, 28, 28), 100, 5);
  EXPECT_LT(rms_difference(result, clean), 12);
}

TEST(Enhance, ChangesNothingWithoutNoiseOrStrength) {
  const Image noisy = with_noise(crossing(), 30);
  EXPECT_LT(largest_difference(enhanced(noisy, {.strength = 0}), noisy), 1e-3);
  EXPECT_LT(largest_difference(enhanced(crossing()), crossing()), 1);
  EXPECT_EQ(enhanced(Image(cube, 7)).voxels, Image(cube, 7).voxels);
  EXPECT_THROW(enhanced(noisy, {.strength = -1}), std::invalid_argument);
}

TEST(Enhance, CorrelatedNoiseIsNotTakenForFarMoreThanItsDeviation) {
  const Image speckle = blurred(with_noise(Image(cube), 100), 1);
  const double deviation = rms_difference(speckle, Image(cube));
  EXPECT_NEAR(complete(EnhanceSettings(), speckle.scan()).noise.value() / deviation, 1.4, 0.4);
}

TEST(Enhance, ARegionGetsTheBitsOfTheWhole) {
  const Image noisy = with_noise(crossing(), 30);
  const Image whole = enhanced(noisy);
  Image part(cube);
  const Box region{{20, 3, 17}, {37, 30, 39}};
  enhance(noisy.scan(), {}, {part.writer(), region});
  engine::for_each_voxel(region,
                         [&](int x, int y, int z) { ASSERT_EQ(part(x, y, z), whole(x, y, z)); });
}

TEST(Enhance, ThreadsGiveIdenticalBits) {
  const Image noisy = with_noise(crossing(), 30);
  EXPECT_EQ(enhanced(noisy, {}, 1).voxels, enhanced(noisy, {}, 2).voxels);
}

}  // namespace
}  // namespace orisco
