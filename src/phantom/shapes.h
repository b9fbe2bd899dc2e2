#pragma once

#include "orisco/engine/grid.h"

/// Synthetic scans with known truth. Positions are physical lengths along the index axes, from the
/// centre of the first voxel.
namespace orisco::phantom {

/// A straight piece of vessel with round ends.
struct Segment {
  Vector3 from;
  Vector3 to;
  double radius;
};

/// The part of a ball that lies within `half_thickness` of a plane through its centre:
/// a blob if that is at least the radius, else a round plate.
struct Slab {
  Vector3 centre;
  double radius;
  Vector3 unit_normal;
  double half_thickness;
};

/// Raises each voxel to the share of it that the shape covers, from 0 to 1.
void draw(const Segment& segment, const Grid& grid, View<float> coverage);
void draw(const Slab& slab, const Grid& grid, View<float> coverage);

}  // namespace orisco::phantom
