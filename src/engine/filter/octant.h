#pragma once

#include <functional>
#include <vector>

#include "orisco/engine/grid.h"

namespace orisco::engine {

/// Multiplies one axis of a small array (x running fastest) by a matrix with `rows` rows and the
/// entries entry(row, column). Cosine and sine transforms of a kernel's octant are made of these.
std::vector<double> transform_axis(const std::vector<double>& values, const Index3& size, int axis,
                                   int rows, const std::function<double(int, int)>& entry);

}  // namespace orisco::engine
