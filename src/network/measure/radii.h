#pragma once

#include "orisco/network/measure/point_spread.h"

namespace orisco::network {

/// Takes the radii from the grey values across the clear samples. `greys` must hold what
/// Profile::reach() tells.
void fit_radii(Graph& graph, const Bricks<float>& greys, const Evidence& evidence,
               const Lattice& lattice, const FittedOptics& fitted, engine::Scheduler& scheduler);

/// Gives each sample the probability at its place.
void measure_confidence(Graph& graph, const Evidence& evidence, const Lattice& lattice,
                        engine::Scheduler& scheduler);

}  // namespace orisco::network
