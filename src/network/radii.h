#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/network/evidence.h"
#include "orisco/network/graph.h"

namespace orisco::network {

/// Takes the radii from the grey values across the clear samples, with a blur and a usual contrast
/// that are fitted to the whole network. `greys` must hold what Profile::reach() tells.
void fit_radii(Graph& graph, const Bricks<float>& greys, const Evidence& evidence,
               const Lattice& lattice, engine::Scheduler& scheduler);

}  // namespace orisco::network
