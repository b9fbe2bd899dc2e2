#include "orisco/network/skeleton/skeleton.h"

#include "orisco/network/skeleton/thinning.h"

namespace orisco::network {
namespace {

int squared_distance(const Index3& a, const Index3& b) {
  const auto squared = [&](int axis) { return (a[axis] - b[axis]) * (a[axis] - b[axis]); };
  return squared(0) + squared(1) + squared(2);
}

/// Finds the neighbours of sorted voxels, which it is asked for in their order.
class NeighbourFinder {
 public:
  explicit NeighbourFinder(const std::vector<Index3>& sorted) : sorted_(sorted) {}

  const std::vector<int>& of(const Index3& voxel) {
    found_.clear();
    const int count = static_cast<int>(sorted_.size());
    for (int row = 0; row < std::ssize(starts_); ++row) {
      const Index3 first = voxel + Index3{row / 3 - 1, row % 3 - 1, -1};
      while (starts_[row] < count && sorted_[starts_[row]] < first) {
        ++starts_[row];
      }
      for (int i = starts_[row]; i < count && sorted_[i] <= first + Index3{0, 0, 2}; ++i) {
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

/// Of sorted voxels that form curves.
Graph graph_of(const std::vector<Index3>& voxels, const std::vector<double>& radii,
               const Lattice& lattice) {
  Graph graph{.edges = {}, .node_count = static_cast<int>(voxels.size())};
  const auto sample = [&](int i) { return Sample{lattice.position(voxels[i]), radii[i]}; };
  NeighbourFinder neighbours(voxels);
  for (int a = 0; a < graph.node_count; ++a) {
    const std::vector<int>& near = neighbours.of(voxels[a]);
    for (const int b : near) {
      // Two shorter steps take the place of a diagonal one.
      const auto lies_between = [&](int c) {
        return std::max(squared_distance(voxels[a], voxels[c]),
                        squared_distance(voxels[c], voxels[b])) <
               squared_distance(voxels[a], voxels[b]);
      };
      if (b > a && std::ranges::none_of(near, lies_between)) {
        graph.edges.push_back({{a, b}, {sample(a), sample(b)}});
      }
    }
  }
  graph.tidy();
  return graph;
}

}  // namespace

Graph skeleton_of(const Runs& mask, const Lattice& lattice, const RequireMemory& require,
                  engine::Scheduler& scheduler) {
  std::vector<Index3> voxels;
  std::vector<double> radii;
  {
    require(mask.size() * engine::Components::bytes_per_run);
    const Runs cavities = cavities_of(mask);
    require(Solid::bytes(mask, cavities, lattice.size));
    const Solid solid(mask, cavities, lattice, scheduler);
    voxels = thin(solid, lattice, scheduler);
    std::ranges::transform(voxels, std::back_inserter(radii),
                           [&](const Index3& voxel) { return solid.depth[voxel]; });
  }
  require(bytes_per_sample * voxels.size());
  return graph_of(voxels, radii, lattice);
}

}  // namespace orisco::network
