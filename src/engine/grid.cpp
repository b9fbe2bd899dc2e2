#include "orisco/engine/grid.h"

#include "orisco/numeric/require.h"

namespace orisco {

void check_grid(const Grid& grid) {
  for (int axis = 0; axis < 3; ++axis) {
    require(grid.size[axis] >= 2, "the image has ", grid.size[0], " x ", grid.size[1], " x ",
            grid.size[2], " voxels, but a volume needs at least 2 along each axis");
    require_positive("spacing", grid.spacing[axis]);
  }
}

}  // namespace orisco
