#pragma once

#include <array>
#include <vector>

#include "orisco/engine/grid.h"

namespace orisco::io {

/// Where a file says that its voxels lie, in LPS and millimetres. It need not be a Grid.
struct Placement {
  Index3 size{1, 1, 1};
  Vector3 origin{};
  /// From one voxel to the next along each index axis.
  std::array<Vector3, 3> steps{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  /// The first voxel of each plane, if the planes are unevenly spaced. steps[2] then gives the
  /// distance at which to resample them.
  std::vector<Vector3> planes{};

  Vector3 plane(int z) const { return planes.empty() ? origin + z * steps[2] : planes[z]; }
};

}  // namespace orisco::io
