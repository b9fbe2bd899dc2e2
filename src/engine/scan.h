#pragma once

#include <cstdint>

#include "orisco/engine/grid.h"

namespace orisco {

/// An image, or a box of it, to be filtered. Voxels that are not finite count as outside the mask.
struct Scan {
  Grid grid;
  View<const float> voxels;
  /// Optional; non-zero inside. It holds at least the box of `voxels`.
  View<const std::uint8_t> mask{};
};

struct Interval {
  double low;
  double high;
};

}  // namespace orisco
