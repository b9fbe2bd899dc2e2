#include "orisco/network/skeleton/solid.h"

namespace orisco::network {
namespace {

using engine::Run;

/// No vessel is wider than this, which also bounds the work where the mask is full.
constexpr float deepest = 200;

/// One axis's part of the exact transform (Saito and Toriwaki, 1994), for the run that starts at a
/// voxel. `squares` holds squared distances.
void lower_along(int axis, Index3 voxel, const Lattice& lattice, Bricks<float>& squares,
                 std::vector<float>& line) {
  const int first = voxel[axis];
  line.assign(1, first > 0 ? 0 : HUGE_VALF);
  for (; squares[voxel] > 0; ++voxel[axis]) {
    line.push_back(squares.inside(voxel));
  }
  line.push_back(squares.contains(voxel) ? 0 : HUGE_VALF);
  const int last = static_cast<int>(line.size()) - 1;
  const auto step = static_cast<float>(lattice.step[axis]);
  for (int i = 1; i < last; ++i) {
    float least = line[i];
    for (int k = 1; k <= std::max(i, last - i); ++k) {
      const float reach = step * static_cast<float>(k);
      if (reach * reach >= least) {
        break;
      }
      least = std::min(
          least, reach * reach + std::min(line[std::max(i - k, 0)], line[std::min(i + k, last)]));
    }
    voxel[axis] = first + i - 1;
    squares.hold(voxel) = least;
  }
}

/// The same along x, where the run tells all.
void start_along(const Run& run, const Lattice& lattice, Bricks<float>& squares) {
  engine::for_each_voxel_of(run, [&](const Index3& voxel) {
    const float back = run.begin > 0 ? static_cast<float>(voxel[0] - run.begin + 1) : HUGE_VALF;
    const float on = run.end < lattice.size[0] ? static_cast<float>(run.end - voxel[0]) : HUGE_VALF;
    const float reach = std::min(static_cast<float>(lattice.step[0]) * std::min(back, on), deepest);
    squares.hold(voxel) = reach * reach;
  });
}

}  // namespace

Solid::Solid(Runs voxels, const Lattice& lattice, const RequireMemory& require,
             engine::Scheduler& scheduler)
    : runs(std::move(voxels)), bricks(lattice.size), depth(Index3{}) {
  std::size_t count = 0;
  for (const auto [begin, end, y, z] : runs) {
    bricks.add({{begin, y, z}, {end, y + 1, z + 1}});
    count += end - begin;
  }
  // Thinning's queues may have room for twice the voxels.
  require(runs.capacity() * sizeof(Run) + 2 * count * sizeof(Index3) +
          Bricks<float>::bytes(lattice.size, bricks.count()) +
          Bricks<std::uint8_t>::bytes(lattice.size, bricks.count()));
  depth = Bricks<float>(bricks, scheduler);

  for_each_run(&Run::z, scheduler,
               [&](const Run& run, int /*thread*/) { start_along(run, lattice, depth); });
  // Each on a cache line of its own.
  struct alignas(64) Line {
    std::vector<float> values;
  };
  std::vector<Line> lines(scheduler.threads());
  for (const int axis : {1, 2}) {
    Index3 back{};
    back[axis] = -1;
    for_each_run(axis == 1 ? &Run::z : &Run::y, scheduler, [&](const Run& run, int thread) {
      engine::for_each_voxel_of(run, [&](const Index3& voxel) {
        if (depth[voxel + back] == 0) {
          lower_along(axis, voxel, lattice, depth, lines[thread].values);
        }
      });
    });
  }
  for_each_run(&Run::z, scheduler, [&](const Run& run, int /*thread*/) {
    engine::for_each_voxel_of(
        run, [&](const Index3& voxel) { depth.hold(voxel) = std::sqrt(depth.inside(voxel)); });
  });
}

}  // namespace orisco::network
