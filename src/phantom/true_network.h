#pragma once

#include <vector>

#include "orisco/network/network.h"
#include "orisco/phantom/shapes.h"

namespace orisco::phantom {

/// The graph of the segments within the grid. They meet where they share an end or their middle,
/// not where they happen to touch.
Network network_of(const std::vector<Segment>& segments, const Grid& grid);

}  // namespace orisco::phantom
