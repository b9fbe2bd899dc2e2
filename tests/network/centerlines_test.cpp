#include "orisco/network/centerlines.h"

#include <numbers>

#include <gmock/gmock.h>

#include "orisco/phantom/phantom.h"
#include "support/images.h"

namespace orisco {
namespace {

using std::numbers::pi;
using test::Image;

const Grid cube{{56, 56, 56}};
const Vector3 slant = normalized({1, 0.5, 0.3});

Vector3 middle_of(const Grid& grid) {
  const auto half = [&](int axis) { return std::floor(grid.size[axis] / 2.0); };
  return grid.position({half(0), half(1), half(2)});
}

test::Shape capsule(const Vector3& from, const Vector3& to, double radius) {
  return [=](const Vector3& at) {
    const double share =
        std::clamp(dot(at - from, to - from) / dot(to - from, to - from), 0.0, 1.0);
    return length(at - from - share * (to - from)) < radius;
  };
}

Image mask_of(const test::Shape& shape, const Grid& grid = cube) {
  return test::sampled(grid, [&](const Vector3& at) { return shape(at) ? 1 : 0; });
}

Network traced(const test::Shape& shape, const CenterlineSettings& settings = {}) {
  return centerlines_of_mask(mask_of(shape).scan(), settings);
}

/// Branches, junctions, free ends, ends at the border, loops and parts.
std::vector<std::ptrdiff_t> counts(const Network& network) {
  const NetworkMeasures m = measure(network);
  return {std::ssize(network.branches), m.junctions, m.free_ends, m.border_ends, m.loops, m.parts};
}

using testing::ElementsAre;

TEST(Centerlines, ATubeInNoiseGivesItsAxisAndRadiusOnAnyGrid) {
  for (const Grid& grid : {cube, test::oblique({{70, 64, 24}, {0.4, 0.4, 1}})}) {
    const double voxel = grid.spacing[0];
    for (const double radius : {1.8 * voxel, 6 * voxel}) {
      const Network network =
          centerlines(test::with_noise(test::drawn(grid, test::tube(slant, radius)), 10).scan());
      ASSERT_THAT(counts(network), ElementsAre(1, 0, 0, 2, 0, 1));
      double sum = 0;
      for (const Network::Point& point : network.branches[0].points) {
        sum += length(cross(point.position - middle_of(grid), slant));
      }
      EXPECT_LT(sum / static_cast<double>(network.branches[0].points.size()), 0.25 * voxel);
      EXPECT_NEAR(measure(network.branches[0]).mean_radius, radius, 0.08 * radius);
      EXPECT_LT(measure(network.branches[0]).tortuosity, 1.01);
    }
  }
}

TEST(Centerlines, TheRadiusDoesNotFollowTheThreshold) {
  const Image scan = test::with_noise(test::drawn(cube, test::tube(slant, 2.5)), 5);
  for (const double threshold : {15, 75}) {
    const Network network = centerlines(scan.scan(), {}, {.threshold = threshold});
    EXPECT_NEAR(measure(network.branches.at(0)).mean_radius, 2.5, 0.1);
  }
}

TEST(Centerlines, DarkVesselsHaveTheSameRadius) {
  const Image scan = test::mapped(test::with_noise(test::drawn(cube, test::tube(slant, 2.5)), 5),
                                  [](float value) { return 300 - value; });
  EXPECT_NEAR(measure(centerlines(scan.scan(), {.dark = true}).branches.at(0)).mean_radius, 2.5,
              0.1);
}

TEST(Centerlines, AForkHasOneJunctionWhereItsAxesMeet) {
  const std::array<Vector3, 3> tips{{{-20, 2, 1}, {18, 11, 3}, {15, -14, -2}}};
  const Network network = traced(
      test::any_of({capsule({}, tips[0], 5), capsule({}, tips[1], 4), capsule({}, tips[2], 3)}));
  ASSERT_THAT(counts(network), ElementsAre(3, 1, 3, 0, 0, 1));
  const auto junction =
      std::ranges::find(network.nodes, Network::NodeKind::junction, &Network::Node::kind);
  EXPECT_LT(length(junction->position - middle_of(cube)), 1.5);
  const double whole = length(tips[0]) + length(tips[1]) + length(tips[2]);
  EXPECT_NEAR(measure(network).length, whole, 0.03 * whole);
  for (const Network::Branch& branch : network.branches) {
    EXPECT_EQ(length(branch.points.front().position - network.nodes[branch.from].position), 0);
    EXPECT_EQ(length(branch.points.back().position - network.nodes[branch.to].position), 0);
  }
}

TEST(Centerlines, ARingIsOneClosedBranchWithTheVolumeOfATorus) {
  const Network network = traced([](const Vector3& at) {
    return std::hypot(length(cross(at, slant)) - 18, dot(at, slant)) < 3;
  });
  ASSERT_THAT(counts(network), ElementsAre(1, 0, 0, 0, 1, 1));
  const BranchMeasures ring = measure(network.branches[0]);
  EXPECT_NEAR(ring.length / (2 * pi * 18), 1, 0.01);
  EXPECT_NEAR(ring.volume / (2 * pi * 18 * pi * 9), 1, 0.04);
  EXPECT_TRUE(std::isnan(ring.tortuosity));
  EXPECT_DOUBLE_EQ(measure(network).volume_fraction, ring.volume / (56 * 56 * 56));
}

TEST(Centerlines, AWideVesselWithARoughWallAndHolesIsOneLine) {
  const Image rough = test::with_noise(
      test::sampled(cube,
                    [](const Vector3& at) { return std::min(11 - length(cross(at, slant)), 1.5); }),
      0.7);
  const Network network = centerlines_of_mask(rough.scan(), {.threshold = 0});
  EXPECT_THAT(counts(network), ElementsAre(1, 0, 0, 2, 0, 1));
}

TEST(Centerlines, VesselsThatTouchStayApartAndThoseThatMeetDoNot) {
  const auto crossing = [](double apart) {
    return traced(test::any_of(
        {capsule({-22, 0, 0}, {22, 0, 0}, 3), capsule({-6, -21, apart}, {6, 21, apart}, 2.5)}));
  };
  EXPECT_THAT(counts(crossing(4.8)), ElementsAre(2, 0, 4, 0, 0, 2));
  EXPECT_THAT(counts(crossing(0)), ElementsAre(4, 1, 4, 0, 0, 1));
}

TEST(Centerlines, AShortGapIsBridgedAndMarkedButALongOneIsNot) {
  const auto with_gap = [](double half_length, double dimmed) {
    const Image tube = test::sampled(cube, [&](const Vector3& at) {
      const double across = length(cross(at, slant));
      return 100 * std::exp(-across * across / 3) *
             (std::abs(dot(at, slant)) < half_length ? dimmed : 1);
    });
    return centerlines(test::with_noise(tube, 8).scan());
  };
  const Network bridged = with_gap(3, 0.2);
  ASSERT_THAT(counts(bridged), ElementsAre(1, 0, 0, 2, 0, 1));
  EXPECT_THAT(measure(bridged.branches[0]).bridged_length,
              testing::AllOf(testing::Gt(1), testing::Lt(12)));
  EXPECT_THAT(counts(with_gap(8, 0)), ElementsAre(2, 0, 2, 2, 0, 2));
}

TEST(Centerlines, TheLeastLengthPrunesTwigsAndJoinsWhatIsLeft) {
  const test::Shape twig =
      test::any_of({capsule({-22, 0, 0}, {22, 0, 0}, 2), capsule({}, {0, 12, 0}, 1.5)});
  EXPECT_EQ(traced(twig, {.min_length = 10}).branches.size(), 3U);
  EXPECT_NEAR(measure(traced(twig, {.min_length = 14}).branches.at(0)).length, 44, 1);
  EXPECT_TRUE(traced(twig, {.min_length = 50}).branches.empty());
}

TEST(Centerlines, AVesselEndsAtTheBorderOfAMaskOrARegion) {
  const Image tube = mask_of(test::tube(slant, 3));
  const Image organ = mask_of([](const Vector3& at) { return length(at) < 18; });
  const Network inside = centerlines_of_mask(masked(tube.scan(), organ.scan()));
  EXPECT_THAT(counts(inside), ElementsAre(1, 0, 0, 2, 0, 1));
  EXPECT_NEAR(inside.searched_volume / (4 * pi / 3 * 18 * 18 * 18), 1, 0.02);

  const Network part = centerlines_of_mask(tube.scan(), {.region = Box{{18, 5, 9}, {41, 50, 50}}});
  ASSERT_THAT(counts(part), ElementsAre(1, 0, 0, 2, 0, 1));
  EXPECT_NEAR(measure(part).length, 22 / slant.x, 0.7);
  EXPECT_LT(length(cross(part.nodes[0].position - middle_of(cube), slant)), 0.5);
}

TEST(Centerlines, NoiseAndEmptyAndFullMasksGiveNoNetwork) {
  EXPECT_TRUE(centerlines(test::with_noise(Image(cube), 10).scan()).nodes.empty());
  EXPECT_TRUE(centerlines_of_mask(Image(cube).scan()).nodes.empty());
  EXPECT_TRUE(centerlines_of_mask(Image(cube, 1).scan()).nodes.empty());
}

TEST(Centerlines, AScanIsRefusedAsAMask) {
  EXPECT_THROW(centerlines_of_mask(test::with_noise(Image(cube), 10).scan()),
               std::invalid_argument);
}

TEST(Centerlines, AMeshHasItsTrueLoopsWhateverTheThreadsAndTheMemory) {
  const Grid grid{{80, 80, 56}};
  const phantom::Settings mesh{.kind = phantom::Kind::mesh, .max_radius = 2.5, .noise = 15};
  const std::vector<float> voxels = phantom::generate(mesh, grid).image;
  const auto numbers = [&](const Execution& execution) {
    const Network network = centerlines(scan_of(grid, voxels.data()), {}, {}, execution);
    EXPECT_EQ(measure(network).loops, measure(phantom::true_network(mesh, grid)).loops);
    std::vector<double> all;
    for (const Network::Branch& branch : network.branches) {
      for (const auto& [position, radius, bridged] : branch.points) {
        all.insert(all.end(), {position.x, position.y, position.z, radius});
      }
    }
    return all;
  };
  std::size_t least = 1;
  try {
    numbers({.threads = 3, .memory = least});
  } catch (const MemoryShortage& shortage) {
    least = shortage.least();
  }
  EXPECT_GT(least, 1U);
  EXPECT_EQ(numbers({.threads = 1}), numbers({.threads = 3, .memory = least}));
}

}  // namespace
}  // namespace orisco
