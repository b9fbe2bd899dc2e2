#pragma once

#include "orisco/network/graph/graph.h"

namespace orisco::network {

/// Opens the bridged gaps in which the scan shows that the vessel is closed. A thin vessel may fade
/// for want of signal; a wide one that vanishes has no lumen. `greys` must hold the samples'
/// surroundings. Returns whether it opened any, and leaves the graph tidy.
bool open_occlusions(Graph& graph, const Bricks<float>& greys, const Lattice& lattice);

}  // namespace orisco::network
