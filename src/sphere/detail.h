#pragma once

#include <vector>

#include "orisco/numeric/vector3.h"

namespace orisco::sphere::detail {

/// The vector with length 1, however small or large it was.
/// Throws std::invalid_argument if it is zero or not finite.
Vector3 checked_unit(const Vector3& direction);

/// A golden-angle spiral of unit vectors over the upper half of the sphere.
std::vector<Vector3> spiral(int count);

}  // namespace orisco::sphere::detail
