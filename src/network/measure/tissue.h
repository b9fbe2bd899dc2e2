#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/network/graph/graph.h"

namespace orisco::network {

/// Points that are spread evenly over what was searched, to tell how far tissue lies from vessels.
class TissueSampler {
 public:
  /// `share` is about that of the grid's voxels that take part.
  TissueSampler(const Grid& grid, double share);

  /// Keeps the points that take part. The planes must come in rising z.
  void add(View<const float> plane);

  /// Those of them that lie in no vessel; none if there is no vessel.
  std::vector<Network::TissuePoint> measure(const Graph& graph, engine::Scheduler& scheduler) const;

 private:
  Grid grid_;
  Lattice lattice_;
  /// Sorted along z.
  std::vector<Vector3> waiting_;
  std::size_t next_ = 0;
  std::vector<Vector3> kept_;
};

}  // namespace orisco::network
