#pragma once

#include "orisco/engine/scan.h"
#include "render/drawing/projections.h"

namespace orisco::render {

/// The values to show as black and as white for a scan; low is below high. Padding, the air
/// around a body in CT, and a few extreme pixels do not widen it.
Interval scan_window(const Projections& projections);

/// The same for a map of vessels, where 0 is black.
Interval map_window(const Projections& projections);

}  // namespace orisco::render
