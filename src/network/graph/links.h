#pragma once

#include <optional>

#include "orisco/network/graph/neighbours.h"

namespace orisco::network {

/// A path that continues a free end.
struct Link {
  double cost;
  Graph::End start;
  /// Without its last sample, if that is the goal.
  Path path;
  /// Without one, the path only lengthens its vessel.
  std::optional<Neighbours::Ball> goal;
};

/// Adds the links, the cheapest first. A goal near a node stands for that node, whose own link is
/// then dropped. It leaves the graph tidy.
void add_links(Graph& graph, std::vector<Link> links);

}  // namespace orisco::network
