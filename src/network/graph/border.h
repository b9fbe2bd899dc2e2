#pragma once

#include <functional>

#include "orisco/network/graph/graph.h"

namespace orisco::network {

/// Where vessels leave what was searched: the image, or a mask.
struct Border {
  /// Whether what is just ahead of an end is beyond the image, or takes no part.
  bool is_at(const Graph& graph, Graph::End end) const;

  Lattice lattice;
  /// Asked only of voxels of the image.
  std::function<bool(const Index3&)> takes_part;
};

/// A tidy graph in physical space.
Network network_of(const Graph& graph, const Grid& grid, const Border& border);

}  // namespace orisco::network
