#pragma once

#include <string>

#include "orisco/engine/scan.h"
#include "orisco/network/network.h"
#include "render/drawing/projections.h"

namespace orisco::render {

/// The bytes of a PNG file: the scan's projections, and beside them the network drawn over them,
/// coloured by radius.
std::string preview_png(const Projections& input, const Network& network, const Scan& voxels,
                        const Scan& mask);

}  // namespace orisco::render
