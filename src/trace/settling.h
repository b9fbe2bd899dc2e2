#pragma once

#include "orisco/trace/sections.h"

namespace orisco::tracing {

/// Settles along the line what single sections leave to chance: where the lumen is lost, and the
/// shape of its wall. `relative_variance` is that of the noise, in the square of the contrast.
void settle(std::vector<Station>& stations, double relative_variance);

}  // namespace orisco::tracing
