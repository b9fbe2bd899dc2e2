#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/network/graph/graph.h"

namespace orisco::network {

/// Between their nodes, which stay. Paths then are evenly sampled.
void smooth_paths(Graph& graph, lumen::Samples samples, engine::Scheduler& scheduler);

/// Takes the steps out of paths of voxels, and gives a branch its own radius inside its parent.
void smooth_skeleton(Graph& graph, engine::Scheduler& scheduler);

/// Decides which samples are clear, moves those to the centroid of the evidence across the vessel,
/// and gives them the radius of its area. Nodes stay where they are.
void centre(Graph& graph, const Evidence& evidence, const Lattice& lattice,
            engine::Scheduler& scheduler);

}  // namespace orisco::network
