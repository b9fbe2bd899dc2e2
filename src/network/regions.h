#pragma once

#include <map>

#include "orisco/engine/scan.h"
#include "orisco/network/network.h"

namespace orisco {

/// The measures of a network within each label of an atlas, 0 among them. Branches are cut at the
/// labels' borders, so lengths, volumes, junctions and ends add up to those of the whole; branches,
/// loops and parts are those of the pieces.
///
/// The atlas must cover the network, and not be finite where nothing was searched: see
/// where_searched(). Throws std::invalid_argument if it holds a value that is no label.
std::map<int, NetworkMeasures> measure_regions(const Network& network, const Scan& atlas);

/// An atlas of layers of a thickness along one of the grid's axes, which count from 0.
Scan layers_of(const Grid& grid, double thickness, int axis = 2);

/// The atlas, but not finite where the scan is not, or has the value of its padding.
Scan where_searched(const Scan& atlas, const Scan& scan, std::optional<double> padding = {});

}  // namespace orisco
