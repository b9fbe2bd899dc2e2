#pragma once

#include "io/image/placement.h"
#include "orisco/engine/scan.h"

namespace orisco::io {

/// The angle in degrees by which the axes are furthest from right angles.
double shear(const Placement& placement);

/// Whether the voxels are further from a Grid than the rounding of a header explains.
bool needs_resampling(const Placement& placement);

/// The grid of the voxels; if they need resampling, one with parallel planes that covers them all.
/// The steps must span space. Throws std::invalid_argument.
Grid grid_for(const Placement& placement);

/// The voxels that `read` gives, interpolated linearly on grid_for(placement); NaN beyond them.
/// Reading takes memory for one plane of floats.
Scan resampled(const Placement& placement, std::function<void(View<float>)> read);

}  // namespace orisco::io
