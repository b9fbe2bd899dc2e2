#include "orisco/network/skeleton/skeleton.h"

#include "orisco/network/skeleton/thinning.h"

namespace orisco::network {
namespace {

int squared_distance(const Index3& a, const Index3& b) {
  const auto squared = [&](int axis) { return (a[axis] - b[axis]) * (a[axis] - b[axis]); };
  return squared(0) + squared(1) + squared(2);
}

std::vector<int> neighbours_of(const Index3& voxel, const std::vector<Index3>& sorted) {
  std::vector<int> found;
  auto next = sorted.begin();
  for (int row = 0; row < 9; ++row) {
    const Index3 first = voxel + Index3{row / 3 - 1, row % 3 - 1, -1};
    next = std::lower_bound(next, sorted.end(), first);
    for (; next != sorted.end() && *next <= first + Index3{0, 0, 2}; ++next) {
      if (*next != voxel) {
        found.push_back(static_cast<int>(next - sorted.begin()));
      }
    }
  }
  return found;
}

/// Of sorted voxels that form curves.
Graph graph_of(const std::vector<Index3>& voxels, const std::vector<double>& radii,
               const Lattice& lattice) {
  Graph graph{.edges = {}, .node_count = static_cast<int>(voxels.size())};
  const auto sample = [&](int i) { return Sample{lattice.position(voxels[i]), radii[i]}; };
  for (int a = 0; a < graph.node_count; ++a) {
    const std::vector<int> near = neighbours_of(voxels[a], voxels);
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
