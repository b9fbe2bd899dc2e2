#include "orisco/engine/scale_grid.h"

#include <cmath>
#include <numbers>

namespace orisco::engine {

Grid grid_for_ball(const Grid& grid, double ball) {
  constexpr double worth_resampling = 0.9;
  Grid coarse = grid;
  for (int axis = 0; axis < 3; ++axis) {
    const double share = ball * grid.spacing[axis] / std::numbers::pi;
    if (share < worth_resampling) {
      coarse.size[axis] = static_cast<int>(std::ceil(grid.size[axis] * share));
      coarse.spacing[axis] *= static_cast<double>(grid.size[axis]) / coarse.size[axis];
    }
  }
  return coarse;
}

}  // namespace orisco::engine
