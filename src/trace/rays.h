#pragma once

#include "orisco/lumen/ellipse.h"
#include "orisco/trace/surroundings.h"

namespace orisco::tracing {

/// A first shape for a cross-section, from where rays fall to half of the middle's contrast. Of two
/// opposite rays the shorter counts, so that what adjoins one side does not widen it. The guess
/// gives the blur, the level and the background.
lumen::Ellipse shape_by_rays(const Surroundings& around, const Vector3& position,
                             const std::array<Vector3, 2>& axes, lumen::Ellipse guess);

}  // namespace orisco::tracing
