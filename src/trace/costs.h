#pragma once

#include <span>

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/trace/surroundings.h"

namespace orisco::tracing {

/// Of a unit of length in each voxel: about 1 in the middle of a vessel like the clicked one. It
/// rises steeply towards the wall, and in what is darker, far brighter, or unlikely to be vessel.
engine::Volume<float> costs_of(const Surroundings& around, std::span<const Click> clicks,
                               engine::Scheduler& scheduler);

/// The least costs of reaching each voxel from one, by Dijkstra's algorithm.
struct Arrivals {
  /// It stops at `detour` more than the cost of the goal, and is infinite beyond.
  Arrivals(View<const float> costs, const Lattice& lattice, const Index3& start, const Index3& goal,
           double detour);

  /// The voxels' positions from one that was reached back to the start.
  std::vector<Vector3> descent_from(Index3 voxel, const Lattice& lattice) const;

  engine::Volume<float> totals;
  /// The least total on a face of the box that is none of the scan.
  double exit = HUGE_VAL;
};

}  // namespace orisco::tracing
