#pragma once

#include "io/image/placement.h"

namespace orisco::io {

/// Sets the origin, the third step and, if they are uneven, the planes, from the first voxel of
/// each slice. There are two or more, in the order of the normal of the first two steps.
/// Throws std::invalid_argument, naming the gap, if slices are missing.
void place_slices(const std::vector<Vector3>& positions, const Vector3& normal,
                  Placement& placement);

}  // namespace orisco::io
