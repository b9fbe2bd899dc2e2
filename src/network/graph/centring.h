#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/network/graph/graph.h"

namespace orisco::network {

/// Takes the steps out of paths of voxels, and gives a branch its own radius inside its parent.
void smooth_skeleton(Graph& graph);

/// Decides which samples are clear, moves those to the centroid of the evidence across the vessel,
/// and gives them the radius of its area. Nodes stay where they are.
void centre(Graph& graph, const Evidence& evidence, const Lattice& lattice,
            engine::Scheduler& scheduler);

}  // namespace orisco::network
