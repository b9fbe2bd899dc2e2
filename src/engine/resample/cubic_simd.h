#pragma once

#include "orisco/engine/resample/simd.h"
#include "orisco/engine/volume.h"

/// The inner loops of cubic interpolation, with the contract of those in simd.h.
namespace orisco::engine::simd {

/// Four neighbours, from an index that may lie beyond the grid.
struct CubicTaps {
  int first;
  std::array<float, 4> weights;
};

/// The limits of a patch that is interpolated at once. Its rows are padded to whole steps.
inline constexpr int patch_step = 8;
inline constexpr int widest_patch = 64;
inline constexpr int tallest_patch = 16;

struct Interpolation {
  /// For each axis, the taps of the patch's indices; none if the grids agree along it.
  std::array<std::span<const CubicTaps>, 3> taps;
  /// Of the old grid.
  Index3 size;
  Box source;
  /// One plane deep.
  Box patch;
};

/// Row i of the result gets the whole patch of image i.
void interpolate(const Interpolation& plan, std::span<const View<const float>> images,
                 Matrix<float> result);

}  // namespace orisco::engine::simd
