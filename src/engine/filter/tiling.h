#pragma once

#include <array>
#include <vector>

#include "orisco/engine/grid.h"

namespace orisco::engine {

/// The planes of a tile. Each scale holds a layer of tiles, so deeper ones would take more memory.
inline constexpr int tile_depth = 8;

/// A tile's planes, in the two halves of its rows, fill the lanes of one vector register, or of a
/// few narrow ones.
inline constexpr int tile_lanes = 2 * tile_depth;

/// So many rows of each half are filtered together, or a multiple of the step that is less.
inline constexpr int band_height = 8;
inline constexpr int band_step = 4;

/// The farthest that a kernel may reach, in samples.
inline constexpr int max_halo = 96;

/// Cuts a grid into tiles for overlap-save convolution. The tiles depend on the grid alone, so
/// a voxel gets the same bits whichever box is asked for and however many threads run.
class Tiling {
 public:
  /// Chooses the transform length that costs least.
  Tiling(const Index3& grid_size, const Index3& halo);
  /// Uses the given transform length, one of Fft::lengths above twice the halo along x, and height.
  Tiling(const Index3& grid_size, const Index3& halo, int length, int height);

  /// The cheapest tiles for one box alone. Their results differ from these by rounding.
  Tiling fitted_to(const Box& box) const;

  const Index3& grid_size() const { return grid_size_; }
  const Index3& halo() const { return halo_; }
  /// The transform length along x: a whole tile and its halo on both sides.
  int length() const { return step_[0] + 2 * halo_[0]; }

  /// The tiles that meet a box, each cut to the grid.
  std::vector<Box> tiles(const Box& box) const;
  /// The voxels that those tiles read.
  Box source(const Box& box) const;
  /// The voxels that those tiles cover.
  Box whole_tiles(const Box& box) const;

 private:
  Index3 grid_size_;
  Index3 halo_;
  Index3 step_;
  Box covered_;
};

}  // namespace orisco::engine
