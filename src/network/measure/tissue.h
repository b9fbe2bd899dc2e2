#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/network/graph/graph.h"

/// Points that are spread evenly over what was searched tell how far tissue lies from vessels.
namespace orisco::network {

/// Those within a box at which the scan takes part, on its lattice. `searched` counts the voxels of
/// the whole scan that do.
std::vector<Vector3> tissue_places(const Scan& scan, const Box& box, std::ptrdiff_t searched);

/// Those of them that lie in no vessel; none if there is no vessel.
std::vector<Network::TissuePoint> measure_tissue(const std::vector<Vector3>& places,
                                                 const Graph& graph, const Grid& grid,
                                                 engine::Scheduler& scheduler);

}  // namespace orisco::network
