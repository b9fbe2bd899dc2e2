#pragma once

#include "orisco/engine/filter/tiling.h"
#include "orisco/engine/resample/resampler.h"
#include "orisco/wavelet/wavelet.h"

namespace orisco::engine {

/// The smallest grid with the image's extent that holds nearly all of a wavelet's ball. An axis
/// that is too coarse for the ball, or would shrink only a little, is kept.
Grid grid_for(double ball, const Grid& image_grid);

/// Where a wavelet of one size is computed.
struct Scale {
  /// The ball's radius is in radians per unit length.
  Scale(const wavelet::Wavelet& wavelet, double ball_radius, const Grid& image_grid)
      : Scale(wavelet, ball_radius, image_grid, grid_for(ball_radius, image_grid)) {}
  Scale(const wavelet::Wavelet& wavelet, double ball_radius, const Grid& image_grid,
        const Grid& own_grid);

  /// The box of the image that the tiles that meet a box of this grid read.
  Box source(const Box& box) const { return down.source(tiling.source(box)); }

  double ball;
  Grid grid;
  /// The share of the image's voxels that this grid keeps.
  double density;
  Tiling tiling;
  /// From the image's grid to this one, and back.
  Resampler down;
  Resampler up;
};

}  // namespace orisco::engine
