#pragma once

#include <vector>

#include "orisco/engine/scan.h"
#include "orisco/phantom/random.h"
#include "orisco/phantom/shapes.h"

/// Vessel layouts that fill the box from the origin to `extent`, with radii in the given range.
namespace orisco::phantom {

struct Vessels {
  std::vector<Segment> segments;
  /// Balls around the points where vessels meet.
  std::vector<Segment> junctions;
};

/// Curved branches that thin as they split, from a trunk that enters at one face.
Vessels tree(const Vector3& extent, Interval radii, Random& random);

/// Pairs of straight vessels that cross at 45 to 90 degrees, the first in the centre.
Vessels crossings(const Vector3& extent, Interval radii, Random& random);

/// One coil around z that narrows from the largest radius to the smallest.
Vessels helix(const Vector3& extent, Interval radii, Random& random);

/// One wavy vessel along x. Near its middle it narrows to the smallest radius, or swells to the
/// largest.
Vessels stenosis(const Vector3& extent, Interval radii, Random& random);
Vessels aneurysm(const Vector3& extent, Interval radii, Random& random);

/// A bed with loops and free ends, whose vessels meet in threes and touch nowhere else.
Vessels mesh(const Vector3& extent, Interval radii, Random& random);

}  // namespace orisco::phantom
