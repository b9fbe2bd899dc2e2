#pragma once

#include <string>

#include "orisco/engine/scan.h"

namespace orisco::engine {

bool lies_within(const Vector3& point, const Grid& grid);

/// The voxel at a physical point. Throws std::invalid_argument, with what the point is called, if
/// there is none.
Box voxel_at(const Vector3& point, const Grid& grid, const char* name);

struct PlacedMask {
  Scan mask;
  /// What was done to it, if anything. It reads on from the mask's name.
  std::string notice;
};

/// A mask on the grid of a scan. Each voxel gets the label at its centre, or 0 beyond the mask. If
/// both have one size, and one lost its geometry, the mask applies voxel for voxel.
/// Throws std::invalid_argument, with a cause that reads on from the mask's name, if they are
/// apart.
PlacedMask place_mask(const Scan& mask, const Grid& grid);

}  // namespace orisco::engine
