#pragma once

#include <boost/container/small_vector.hpp>

#include "orisco/lumen/course.h"
#include "orisco/network/network.h"

namespace orisco::network {

using engine::Bricks;
using engine::Lattice;
using engine::operator+;
using lumen::Path;
using lumen::Sample;
using segment::Evidence;
using segment::probability_at;

/// Paths between numbered nodes, while they are being traced.
struct Graph {
  /// Emptying its path removes it.
  struct Edge {
    std::array<int, 2> nodes;
    Path path;
  };

  /// Side 0 is the start of the path.
  struct End {
    int edge;
    int side;

    End opposite() const { return {edge, 1 - side}; }
  };

  /// Few nodes have more than four.
  using Ends = boost::container::small_vector<End, 4>;

  int& node(End end) { return edges[end.edge].nodes[end.side]; }
  int node(End end) const { return edges[end.edge].nodes[end.side]; }
  int samples(End end) const { return static_cast<int>(edges[end.edge].path.size()); }
  /// The index of the sample that lies so many steps from an end.
  int index(End end, int steps) const { return end.side == 0 ? steps : samples(end) - 1 - steps; }
  Sample& at(End end, int steps) { return edges[end.edge].path[index(end, steps)]; }
  const Sample& at(End end, int steps) const { return edges[end.edge].path[index(end, steps)]; }
  /// The unit direction that leads away from the end there.
  Vector3 heading(End end, int steps) const;

  /// Puts a straight line from `tip` in the place of the first `steps` samples.
  void replace_end(End end, int steps, const Vector3& tip);

  /// For each node.
  std::vector<Ends> ends() const;

  /// Joins the edges at nodes of two ends, drops empty edges and bare nodes, and renumbers.
  void tidy();

  std::vector<Edge> edges;
  int node_count = 0;
};

/// For pack().
inline auto members_of(Graph::Edge& edge) {
  return std::tie(edge.nodes, edge.path);
}

inline auto members_of(Graph& graph) {
  return std::tie(graph.edges, graph.node_count);
}

}  // namespace orisco::network
