#pragma once

#include "orisco/engine/lattice.h"
#include "orisco/engine/schedule/scheduler.h"

namespace orisco::engine {

/// Blurs in place by a Gaussian of a deviation, mirroring at the view's faces.
void blur(View<float> view, const Lattice& lattice, double deviation, Scheduler& scheduler);

}  // namespace orisco::engine
