#include "orisco/network/skeleton/skeleton.h"

#include "orisco/network/skeleton/thinning.h"

namespace orisco::network {
namespace {

int squared_distance(const Index3& a, const Index3& b) {
  const auto squared = [&](int axis) { return (a[axis] - b[axis]) * (a[axis] - b[axis]); };
  return squared(0) + squared(1) + squared(2);
}

bool comes_before(const Index3& a, const Index3& b) {
  return std::tie(a[2], a[1], a[0]) < std::tie(b[2], b[1], b[0]);
}

/// Finds the neighbours of sorted voxels, which it is asked for in their order from `first` on.
class NeighbourFinder {
 public:
  NeighbourFinder(const std::vector<Index3>& sorted, const Index3& first) : sorted_(sorted) {
    const auto start = std::ranges::lower_bound(sorted, first + Index3{-1, -1, -1}, comes_before);
    starts_.fill(static_cast<int>(start - sorted.begin()));
  }

  const std::vector<int>& of(const Index3& voxel) {
    found_.clear();
    const int count = static_cast<int>(sorted_.size());
    for (int row = 0; row < std::ssize(starts_); ++row) {
      const Index3 first = voxel + Index3{-1, row % 3 - 1, row / 3 - 1};
      while (starts_[row] < count && comes_before(sorted_[starts_[row]], first)) {
        ++starts_[row];
      }
      for (int i = starts_[row]; i < count && comes_before(sorted_[i], first + Index3{3, 0, 0});
           ++i) {
        if (sorted_[i] != voxel) {
          found_.push_back(i);
        }
      }
    }
    return found_;
  }

 private:
  const std::vector<Index3>& sorted_;
  /// For each of the nine rows around a voxel.
  std::array<int, 9> starts_{};
  std::vector<int> found_;
};

/// An edge for each step between voxels that form curves, whose nodes are the voxels' indices.
std::vector<Graph::Edge> steps_between(const std::vector<Index3>& voxels,
                                       const std::vector<float>& radii, const Lattice& lattice,
                                       engine::Scheduler& scheduler) {
  constexpr std::size_t batch = 8192;
  const auto sample = [&](int i) { return Sample{lattice.position(voxels[i]), radii[i]}; };
  const auto append_steps = [&](std::size_t begin, std::size_t end,
                                std::vector<Graph::Edge>& edges) {
    NeighbourFinder neighbours(voxels, voxels[begin]);
    for (auto a = static_cast<int>(begin); a < static_cast<int>(end); ++a) {
      const std::vector<int>& near = neighbours.of(voxels[a]);
      for (const int b : near) {
        // Two shorter steps take the place of a diagonal one.
        const auto lies_between = [&](int c) {
          return std::max(squared_distance(voxels[a], voxels[c]),
                          squared_distance(voxels[c], voxels[b])) <
                 squared_distance(voxels[a], voxels[b]);
        };
        if (b > a && std::ranges::none_of(near, lies_between)) {
          edges.push_back({{a, b}, {sample(a), sample(b)}});
        }
      }
    }
  };
  return scheduler.collect<Graph::Edge>(voxels.size(), batch, append_steps);
}

}  // namespace

Graph skeleton_of(Runs mask, const Lattice& lattice, const RequireMemory& require,
                  engine::Scheduler& scheduler) {
  std::vector<Index3> voxels;
  std::vector<float> radii;
  {
    const Solid solid(std::move(mask), lattice, require, scheduler);
    voxels = thin(solid, lattice, scheduler);
    std::ranges::transform(voxels, std::back_inserter(radii),
                           [&](const Index3& voxel) { return solid.depth[voxel]; });
  }
  require(bytes_per_sample * voxels.size());
  Graph graph{steps_between(voxels, radii, lattice, scheduler), static_cast<int>(voxels.size())};
  graph.tidy();
  return graph;
}

}  // namespace orisco::network
