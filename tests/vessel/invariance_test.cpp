// What users of other vesselness filters keep reporting, on tubes of radius 3 and contrast 100.

#include <numbers>

#include <gtest/gtest.h>

#include "orisco/vessel/vesselness.h"
#include "support/images.h"

namespace orisco {
namespace {

using namespace test;

const Grid cube{{56, 56, 56}};
const std::vector<Vector3> directions{{1, 0, 0},    {0, 0, 1},  {1, 1, 0},      {1, 1, 1},
                                      {2, -1, 0.3}, {-1, 3, 2}, {0.2, 0.5, -1}, {5, 1, -2}};

/// Each property holds with nothing set, and with a given range.
class Vesselness : public testing::TestWithParam<bool> {
 protected:
  static VesselnessSettings settings() {
    return GetParam() ? VesselnessSettings{} : VesselnessSettings{1.4, 5.6};
  }

  static Image of(const Image& image, const VesselnessSettings& chosen = settings()) {
    Image result(image.grid);
    result.voxels = vesselness(image.scan(), chosen);
    return result;
  }

  static double tube_response() { return of(drawn(cube, tube({-1, 3, 2}, 3))).centre(); }
  static Image noisy_tube() { return with_noise(drawn(cube, tube({-1, 3, 2}, 3)), 20); }
};

TEST_P(Vesselness, ATubeReadsAboutItsContrastInAnyDirection) {
  std::vector<double> responses;
  responses.reserve(directions.size());
  for (const Vector3& n : directions) {
    responses.push_back(of(drawn(cube, tube(n, 3))).centre());
  }
  const auto [least, most] = std::ranges::minmax(responses);
  EXPECT_LT(most, 1.1 * least);
  EXPECT_NEAR(least, 100, 20);
}

TEST_P(Vesselness, SameTubeAtTwoSpacingsGivesTheSameResponse) {
  const Grid slices{{112, 112, 28}, {0.5, 0.5, 2}};
  for (const Vector3& n : {directions[0], directions[1], directions[5]}) {
    EXPECT_NEAR(of(drawn(slices, tube(n, 3))).centre() / of(drawn(cube, tube(n, 3))).centre(), 1,
                0.1);
  }
}

TEST_P(Vesselness, JunctionsKeepTheBranchResponseAndPlatesDoNot) {
  const double branch_response = tube_response();
  for (const auto& [u, v, normal] : {cube.axes, oblique(cube).axes}) {
    EXPECT_GT(of(drawn(cube, any_of({tube(u, 3), tube(v, 3)}))).centre(), 0.8 * branch_response);
    for (const double slope : {std::numbers::sqrt3, 1.0, 0.6}) {
      const Shape y =
          any_of({branch(-1 * u, 3), branch(u + slope * v, 3), branch(u - slope * v, 3)});
      EXPECT_GT(of(drawn(cube, y)).centre(), 0.8 * branch_response) << slope;
    }
    const Shape plate = [n = normal](const Vector3& p) { return std::abs(dot(p, n)) < 3; };
    EXPECT_LT(of(drawn(cube, plate)).centre(), 0.4 * branch_response);
  }
}

TEST_P(Vesselness, ABlobStaysUnderHalfATube) {
  EXPECT_LT(peak(of(drawn(cube, [](const Vector3& p) { return length(p) < 4; }))),
            0.5 * tube_response());
}

TEST_P(Vesselness, AFlatImageGivesZeroAndARampNearlySo) {
  EXPECT_EQ(peak(of(Image(cube, 1234.5))), 0);
  const double bound = 0.02 * tube_response();
  for (const Vector3& n : {directions[0], directions[1], directions[2], directions[3]}) {
    EXPECT_LT(peak(of(sampled(cube, [&](const Vector3& p) { return dot(p, normalized(n)); }))),
              bound);
  }
}

TEST_P(Vesselness, ATubeLeavingOneFacePutsNothingOnTheOpposite) {
  const Image result = of(drawn(cube, [stub = branch({1, 0, 0}, 3)](const Vector3& p) {
    return stub(p - Vector3{10, 0, 0});
  }));
  EXPECT_GT(result(55, 28, 28), 70);
  EXPECT_LT(result(0, 28, 28), 0.5);
}

TEST_P(Vesselness, AnOffsetChangesNothing) {
  const Image image = noisy_tube();
  const Image result = of(image);
  EXPECT_LT(largest_difference(of(mapped(image, [](float v) { return v - 2454; })), result),
            1e-3 * peak(result));
}

TEST_P(Vesselness, DarkOnTheNegativeEqualsBright) {
  const Image image = noisy_tube();
  VesselnessSettings dark = settings();
  dark.dark = true;
  EXPECT_EQ(of(mapped(image, std::negate()), dark).voxels, of(image).voxels);
}

TEST_P(Vesselness, TheRimOfAMaskGivesNoResponse) {
  const Image organ = drawn(cube, [](const Vector3& p) { return length(p) < 20; });
  const Image mask = mapped(organ, [](float share) { return share > 99 ? 1.0F : 0; });
  const Image image = mapped(organ, [](float share) { return 10 * share - 900; });
  Image result(cube);
  result.voxels = vesselness(masked(image.scan(), mask.scan()), settings());
  EXPECT_LT(peak(result), 0.1);
}

TEST_P(Vesselness, ThreadsGiveIdenticalBits) {
  const Image image = noisy_tube();
  const auto with = [&](int threads) {
    Image result(cube);
    vesselness(image.scan(), settings(),
               {[&](const VesselnessMaps& maps) { result.writer()(maps.vesselness); }}, {threads});
    return result.voxels;
  };
  EXPECT_EQ(with(1), with(2));
}

INSTANTIATE_TEST_SUITE_P(, Vesselness, testing::Bool(), [](const auto& instance) {
  return instance.param ? "Automatic" : "GivenRadii";
});

}  // namespace
}  // namespace orisco
