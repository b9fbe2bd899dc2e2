#include "orisco/network/graph/border.h"

namespace orisco::network {
namespace {

/// A vessel that leaves at a grazing angle fades there, and its line does not point outwards.
bool lies_in_a_face(const Vector3& position, const Lattice& lattice) {
  constexpr double near = 0.3;
  return std::ranges::any_of(std::array{0, 1, 2}, [&](int axis) {
    const double index = position[axis] / lattice.step[axis];
    return std::min(index, lattice.size[axis] - 1 - index) < near;
  });
}

}  // namespace

bool Border::is_at(const Graph& graph, Graph::End end) const {
  // In voxels beyond the cap; and the samples that give a raw skeleton's heading.
  constexpr double look_ahead = 1.5;
  constexpr int course_samples = 3;
  const Sample& tip = graph.at(end, 0);
  const Vector3 outward =
      (end.side == 0 ? -1 : 1) *
      tangent_at(graph.edges[end.edge].path, graph.index(end, 0), course_samples);
  const Index3 ahead =
      lattice.nearest(tip.position + (tip.radius + look_ahead * lattice.width(outward)) * outward);
  return !engine::holds({{}, lattice.size}, ahead) || !takes_part(ahead);
}

Network network_of(const Graph& graph, const Grid& grid, const Border& border) {
  using Kind = Network::NodeKind;
  const Lattice& lattice = border.lattice;
  const auto physical = [&](const Sample& sample) {
    return lattice.to_physical(lattice.clamped(sample.position), grid);
  };
  Network network;
  for (const Graph::Ends& ends : graph.ends()) {
    Kind kind = ends.size() == 2 ? Kind::ring : Kind::junction;
    if (ends.size() == 1) {
      const bool leaves =
          border.is_at(graph, ends[0]) || lies_in_a_face(graph.at(ends[0], 0).position, lattice);
      kind = leaves ? Kind::border : Kind::free_end;
    }
    network.nodes.push_back({physical(graph.at(ends[0], 0)), kind});
  }
  network.searched_volume = static_cast<double>(grid.box().count()) * engine::voxel_volume(grid);
  for (const auto& [nodes, path] : graph.edges) {
    Network::Branch& branch =
        network.branches.emplace_back(Network::Branch{nodes[0], nodes[1], {}});
    branch.points.reserve(path.size());
    for (const Sample& sample : path) {
      branch.points.push_back(
          {physical(sample), lattice.unit * sample.radius, sample.bridged, sample.confidence});
    }
    branch.points.front().position = network.nodes[branch.from].position;
    branch.points.back().position = network.nodes[branch.to].position;
  }
  return network;
}

}  // namespace orisco::network
