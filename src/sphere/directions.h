#pragma once

#include <vector>

#include "orisco/numeric/vector3.h"

namespace orisco::sphere {

/// rows (rows + 1) / 2 unit vectors inside the positive octant. With their mirror images they
/// cover the sphere evenly, and permuting the axes maps the set onto itself.
std::vector<Vector3> octant_directions(int rows);

/// Stands for the pair of a unit vector and its antipode, which share the weight.
struct WeightedDirection {
  Vector3 unit;
  double weight;
};

/// One of each antipodal pair of `count` evenly spread directions, so count / 2 entries, weighted
/// as by weigh_directions. The count must be even and from 6 to 2000. The counts 6 (the axes) and
/// 10 f^2 + 2 = 12, 42, 92, 162, ... (a subdivided icosahedron) are mirror-symmetric in x, y and z.
std::vector<WeightedDirection> even_directions(int count);

/// The directions, normalised, in their order and with their signs, less those that repeat an
/// earlier one or its antipode to within 1e-6 radians. The weights are positive and sum to 1.
/// They are lower where directions crowd, and make the sums of the even harmonics vanish up to
/// the highest degree, at most 32, at which no weight comes close to zero.
/// Throws std::invalid_argument for an empty list and for a zero or non-finite direction.
std::vector<WeightedDirection> weigh_directions(const std::vector<Vector3>& directions);

}  // namespace orisco::sphere
