#pragma once

#include <functional>

#include "orisco/engine/grid.h"

namespace orisco {

/// An image to be filtered. It is read box by box, so it need not fit in memory.
struct Scan {
  Grid grid;
  /// Fills the view with the voxels of its box. Called on the calling thread only.
  /// Voxels that are not finite take no part: this is also how a mask is given.
  std::function<void(View<float>)> read;
};

/// A scan of voxels in memory, with x running fastest. They must outlive it.
template <typename T>
Scan scan_of(const Grid& grid, const T* voxels) {
  return {grid, [all = View<const T>{voxels, grid.box()}](View<float> view) {
            copy(all, view, view.box);
          }};
}

/// The scan with all voxels left out where the mask, on the same grid, is zero or not finite.
Scan masked(Scan scan, Scan mask);

/// The part of a scan within a box, as an image of its own.
Scan cropped(Scan scan, const Box& box);

struct Interval {
  double low;
  double high;
};

inline bool operator==(const Interval& a, const Interval& b) {
  return a.low == b.low && a.high == b.high;
}

}  // namespace orisco
