#pragma once

#include <string>

#include "orisco/engine/scan.h"
#include "render/drawing/projections.h"

namespace orisco::render {

/// The bytes of a PNG file: the scan's projections, the mask over those, and its outline in the
/// three slices that hold most of it. The mask is 0 or 1, on the scan's grid.
std::string mask_preview_png(const Projections& input, const Scan& scan, const Scan& mask,
                             const std::string& title = "Vessel mask");

}  // namespace orisco::render
