#pragma once

#include "orisco/engine/grid.h"

namespace orisco::engine {

/// The smallest grid with the same extent that holds a ball of this radius (radians per unit
/// length). An axis that is too coarse for the ball, or would shrink only a little, is kept.
Grid grid_for_ball(const Grid& grid, double ball);

}  // namespace orisco::engine
