#pragma once

#include <vector>

#include "orisco/trace/lumen.h"
#include "orisco/vessel/vesselness.h"

namespace orisco {

/// Follows one vessel through two or more physical points, which may lie anywhere in its lumen, and
/// measures that lumen along the way. It computes only within a box around them.
///
/// Throws std::invalid_argument if a point lies outside the scan or in no vessel, or if the
/// settings are invalid or ask for the weighted measure.
Lumen trace(const Scan& scan, const VesselnessSettings& settings,
            const std::vector<Vector3>& points, const Execution& execution = {});

}  // namespace orisco
