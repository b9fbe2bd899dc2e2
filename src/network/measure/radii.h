#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/network/graph/graph.h"

namespace orisco::network {

/// The deviations of a Gaussian point spread along the lattice's axes, without the voxel's own box.
using PointSpread = std::array<double, 3>;

/// Takes the radii from the grey values across the clear samples, with a blur and a usual contrast
/// that are fitted to the whole network. `greys` must hold what Profile::reach() tells.
/// Returns the blur that it used; none if there was nothing to fit.
std::optional<PointSpread> fit_radii(Graph& graph, const Bricks<float>& greys,
                                     const Evidence& evidence, const Lattice& lattice,
                                     std::optional<PointSpread> known,
                                     engine::Scheduler& scheduler);

}  // namespace orisco::network
