#include <random>
#include <set>

#include <gmock/gmock.h>

#include "orisco/network/skeleton/holes.h"
#include "orisco/network/skeleton/thinning.h"
#include "support/images.h"

namespace orisco::network {
namespace {

using engine::cube_steps;

Solid solid_of(const test::Image& mask) {
  Runs runs;
  engine::for_each_plane(mask.scan(), [&](View<const float> plane) {
    engine::for_each_run_above(0, plane, [&](const engine::Run& run) { runs.push_back(run); });
  });
  engine::Scheduler scheduler({.threads = 3});
  return {without_cavities(runs), Lattice(mask.grid), [](std::size_t /*bytes*/) {}, scheduler};
}

std::vector<Index3> voxels_of(const Solid& solid) {
  std::vector<Index3> voxels;
  for (const engine::Run& run : solid.runs) {
    engine::for_each_voxel_of(run, [&](const Index3& voxel) { voxels.push_back(voxel); });
  }
  return voxels;
}

test::Image random_mask(const Grid& grid, double share, unsigned seed) {
  std::mt19937 random(seed);
  return test::mapped(test::Image(grid), [&](float /*zero*/) {
    return std::bernoulli_distribution(share)(random) ? 1.0F : 0.0F;
  });
}

/// Corners less edges plus faces less cubes, of the union of closed voxels.
int euler_number(const std::vector<Index3>& voxels) {
  std::set<Index3> cells;
  for (const Index3& voxel : voxels) {
    for (const Index3& step : cube_steps) {
      cells.insert(voxel + voxel + step);
    }
  }
  int sum = 0;
  for (const auto [x, y, z] : cells) {
    sum += (x + y + z) % 2 == 0 ? -1 : 1;
  }
  return sum;
}

TEST(Solid, DepthIsTheDistanceToTheNearestVoxelOutside) {
  const Grid grid{{19, 17, 11}, {0.7, 1, 2.3}};
  const Lattice lattice(grid);
  const Solid solid =
      solid_of(test::mapped(random_mask(grid, 0.02, 1), [](float v) { return 1 - v; }));
  std::vector<Index3> outside;
  engine::for_each_voxel(grid.box(), [&](int x, int y, int z) {
    if (solid.depth[{x, y, z}] == 0) {
      outside.push_back({x, y, z});
    }
  });
  ASSERT_GT(outside.size(), 10U);
  for (const Index3& voxel : voxels_of(solid)) {
    double nearest = HUGE_VAL;
    for (const Index3& other : outside) {
      nearest = std::min(nearest, length(lattice.position(voxel) - lattice.position(other)));
    }
    ASSERT_NEAR(solid.depth[voxel], nearest, 1e-5);
  }
}

TEST(Solid, FillsACavityButNotACup) {
  const auto shell = [](double top) {
    return test::sampled({{21, 21, 21}}, [=](const Vector3& at) {
      return length(at) > 5 && length(at) < 8 && at.y < top ? 1 : 0;
    });
  };
  EXPECT_GT((solid_of(shell(9)).depth[{10, 10, 10}]), 7);
  EXPECT_EQ((solid_of(shell(4)).depth[{10, 10, 10}]), 0);
}

TEST(Thinning, KeepsTheEulerNumberOfRandomSolids) {
  const Grid grid{{14, 13, 12}};
  for (unsigned seed = 1; seed < 9; ++seed) {
    const Solid solid = solid_of(random_mask(grid, 0.1 * seed, seed));
    engine::Scheduler scheduler({});
    const std::vector<Index3> skeleton = thin(solid, Lattice(grid), scheduler);
    EXPECT_EQ(euler_number(skeleton), euler_number(voxels_of(solid)));
    EXPECT_LT(skeleton.size(), voxels_of(solid).size());
  }
}

TEST(Thinning, LeavesTheLengthOfABarOfEvenWidth) {
  const Grid grid{{41, 41, 41}};
  for (int axis = 0; axis < 3; ++axis) {
    const test::Image bar = test::sampled(grid, [&](const Vector3& at) {
      const auto is_in_pair = [&](int turn) { return std::abs(at[(axis + turn) % 3] - 0.5) < 1; };
      return std::abs(at[axis]) < 15.5 && is_in_pair(1) && is_in_pair(2) ? 1 : 0;
    });
    engine::Scheduler scheduler({});
    EXPECT_NEAR(static_cast<double>(thin(solid_of(bar), Lattice(grid), scheduler).size()), 30, 2);
  }
}

}  // namespace
}  // namespace orisco::network
