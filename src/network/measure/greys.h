#pragma once

#include "orisco/network/graph/graph.h"
#include "orisco/network/skeleton/solid.h"

/// What a network needs of its scan, without holding all of it.
namespace orisco::network {

/// The voxels that take part. It requires their memory after each plane.
Runs searched_voxels(const Scan& scan, const RequireMemory& require);

/// The scan's values near a graph, as far out as a lumen::Profile reads. Elsewhere they are 0.
Bricks<float> greys_near(const Graph& graph, const Scan& scan, const RequireMemory& require,
                         engine::Scheduler& scheduler);

}  // namespace orisco::network
