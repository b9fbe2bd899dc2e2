#pragma once

#include "orisco/engine/lattice.h"

namespace orisco::engine {

/// Interpolates linearly. Beyond the view, its outermost voxels go on.
inline double value_between(View<const float> view, const Lattice& lattice,
                            const Vector3& position) {
  Index3 low{};
  Index3 high{};
  std::array<double, 3> share{};
  for (int axis = 0; axis < 3; ++axis) {
    const int last = view.box.end[axis] - 1;
    const double index =
        std::clamp<double>(position[axis] / lattice.step[axis], view.box.begin[axis], last);
    low[axis] = static_cast<int>(index);
    high[axis] = std::min(low[axis] + 1, last);
    share[axis] = index - low[axis];
  }
  const auto mix = [](double a, double b, double of_b) { return a + of_b * (b - a); };
  const auto row = [&](int y, int z) {
    return mix(view(low[0], y, z), view(high[0], y, z), share[0]);
  };
  const auto plane = [&](int z) { return mix(row(low[1], z), row(high[1], z), share[1]); };
  return mix(plane(low[2]), plane(high[2]), share[2]);
}

}  // namespace orisco::engine
