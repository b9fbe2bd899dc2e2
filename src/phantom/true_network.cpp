#include "orisco/phantom/true_network.h"

#include <map>

#include "orisco/network/graph/border.h"

namespace orisco::phantom {

Network network_of(const std::vector<Segment>& segments, const Grid& grid) {
  const network::Lattice lattice(grid);
  network::Graph graph;
  std::map<std::array<long, 3>, int> nodes;
  const auto node_at = [&](const network::Sample& sample) {
    const auto rounded = [&](int axis) { return std::lround(1e4 * sample.position[axis]); };
    return nodes.emplace(std::array{rounded(0), rounded(1), rounded(2)}, nodes.size())
        .first->second;
  };
  const auto is_inside = [&](const network::Sample& sample) {
    return length(lattice.clamped(sample.position) - sample.position) < 1e-6;
  };
  for (const Segment& segment : segments) {
    // An even number, since straight vessels cross at their middles.
    const int pieces =
        2 * static_cast<int>(length(segment.to - segment.from) / lattice.unit / 2 + 1);
    const auto sample = [&](int i) {
      const Vector3 position = segment.from + 1.0 * i / pieces * (segment.to - segment.from);
      return network::Sample{1 / lattice.unit * position, segment.radius / lattice.unit};
    };
    for (int i = 0; i < pieces; ++i) {
      if (is_inside(sample(i)) && is_inside(sample(i + 1))) {
        graph.edges.push_back(
            {{node_at(sample(i)), node_at(sample(i + 1))}, {sample(i), sample(i + 1)}});
      }
    }
  }
  graph.node_count = static_cast<int>(nodes.size());
  graph.tidy();
  return network_of(graph, grid, {lattice, [](const Index3& /*voxel*/) { return true; }});
}

}  // namespace orisco::phantom
