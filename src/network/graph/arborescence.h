#pragma once

#include <vector>

namespace orisco::network {

struct Arc {
  int from;
  int to;
  double cost;
};

/// The cheapest set of arcs that leads from `root` to each of `count` nodes (Edmonds, 1967, in the
/// form of Tarjan, 1977). Returns the index of each node's arc, and -1 for the root. The root must
/// reach all nodes.
std::vector<int> cheapest_arborescence(const std::vector<Arc>& arcs, int count, int root);

}  // namespace orisco::network
