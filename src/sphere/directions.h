#pragma once

#include <vector>

#include "orisco/numeric/vector3.h"

namespace orisco::sphere {

/// rows (rows + 1) / 2 unit vectors inside the positive octant. With their mirror images they
/// cover the sphere evenly, and permuting the axes maps the set onto itself.
std::vector<Vector3> octant_directions(int rows);

}  // namespace orisco::sphere
