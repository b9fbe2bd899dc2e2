#include "orisco/network/skeleton/solid.h"

#include <span>

namespace orisco::network {
namespace {

using engine::Components;
using engine::Run;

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

/// The runs of a row. Those before it leave `rest`, so rows must be asked for in their order.
std::span<const Run> row_at(std::span<const Run>& rest, int y, int z) {
  const auto row_of = [](const Run& run) { return std::pair{run.z, run.y}; };
  const std::pair row{z, y};
  rest = {std::ranges::find_if(rest, [&](const Run& run) { return row_of(run) >= row; }),
          rest.end()};
  return {rest.begin(),
          std::ranges::find_if(rest, [&](const Run& run) { return row_of(run) > row; })};
}

struct Counts {
  std::size_t voxels;
  std::size_t bricks;
};

Counts count_in(const Runs& runs, const Runs& cavities, const Index3& size) {
  engine::BrickSet bricks(size);
  std::size_t voxels = 0;
  for (const Runs* list : {&runs, &cavities}) {
    for (const Run& run : *list) {
      bricks.add({{run.begin, run.y, run.z}, {run.end, run.y + 1, run.z + 1}});
      voxels += run.end - run.begin;
    }
  }
  return {voxels, bricks.count()};
}

}  // namespace

void for_each_gap(const Runs& runs, const std::vector<std::array<int, 2>>& steps,
                  const std::function<void(const Run&, bool)>& visit) {
  std::vector<std::span<const Run>> others(steps.size(), runs);
  for (std::span<const Run> rest = runs; !rest.empty();) {
    const int y = rest[0].y;
    const int z = rest[0].z;
    const std::span<const Run> row = row_at(rest, y, z);
    int begin = row.front().begin;
    int end = row.back().end;
    for (std::size_t i = 0; i < steps.size() && row.size() > 1; ++i) {
      const std::span<const Run> other = row_at(others[i], y + steps[i][0], z + steps[i][1]);
      begin = other.empty() ? end : std::max(begin, other.front().begin);
      end = other.empty() ? end : std::min(end, other.back().end);
    }
    for (std::size_t i = 1; i < row.size(); ++i) {
      visit({row[i - 1].end, row[i].begin, y, z}, begin <= row[i - 1].end && end >= row[i].begin);
    }
    rest = rest.subspan(row.size());
  }
}

Runs cavities_of(const Runs& runs) {
  Components gaps(Components::Contact::faces);
  for_each_gap(runs, {{-1, 0}, {1, 0}, {0, -1}, {0, 1}},
               [&](const Run& gap, bool is_spanned) { gaps.add(gap, !is_spanned); });
  Runs cavities;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    if (!gaps.component(i).seeded) {
      cavities.push_back(gaps.run(i));
    }
  }
  return cavities;
}

void append_runs(View<const float> plane, Runs& runs) {
  const auto is_vessel = [](float value) { return value > 0; };
  engine::for_each_row(plane.box, [&](int y, int z) {
    const float* row = &plane(0, y, z);
    const float* stop = row + plane.box.size(0);
    for (const float* begin = std::find_if(row, stop, is_vessel); begin != stop;) {
      const float* end = std::find_if_not(begin, stop, is_vessel);
      runs.push_back({static_cast<int>(begin - row), static_cast<int>(end - row), y, z});
      begin = std::find_if(end, stop, is_vessel);
    }
  });
}

std::size_t Solid::bytes(const Runs& runs, const Runs& cavities, const Index3& size) {
  const auto [voxels, bricks] = count_in(runs, cavities, size);
  // The list of voxels, and queues that may have room for twice as many.
  return 3 * voxels * sizeof(Index3) + cavities.capacity() * sizeof(Run) +
         Bricks<float>::bytes(size, bricks) + Bricks<std::uint8_t>::bytes(size, bricks);
}

Solid::Solid(const Runs& runs, const Runs& cavities, const Lattice& lattice,
             engine::Scheduler& scheduler)
    : depth(lattice.size) {
  // No vessel is wider than this, which also bounds the work where the mask is full.
  constexpr float deepest = 200;
  const auto [count, bricks] = count_in(runs, cavities, lattice.size);
  depth.reserve(bricks);
  voxels.reserve(count);
  for (const Runs* list : {&runs, &cavities}) {
    for (const Run& run : *list) {
      for (int x = run.begin; x < run.end; ++x) {
        depth.hold(voxels.emplace_back(Index3{x, run.y, run.z})) = deepest * deepest;
      }
    }
  }
  constexpr std::size_t batch = 4096;
  std::vector<std::uint8_t> starts(count);
  for (int axis = 0; axis < 3; ++axis) {
    Index3 back{};
    back[axis] = -1;
    scheduler.run_batches(count, batch, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        starts[i] = depth[voxels[i] + back] == 0 ? 1 : 0;
      }
    });
    scheduler.run_batches(count, batch, [&](std::size_t begin, std::size_t end) {
      std::vector<float> line;
      for (std::size_t i = begin; i < end; ++i) {
        if (starts[i] != 0) {
          lower_along(axis, voxels[i], lattice, depth, line);
        }
      }
    });
  }
  for (const Index3& voxel : voxels) {
    depth.hold(voxel) = std::sqrt(depth.inside(voxel));
  }
}

}  // namespace orisco::network
