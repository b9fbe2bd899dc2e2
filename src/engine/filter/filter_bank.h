#pragma once

#include <functional>
#include <vector>

#include "orisco/engine/filter/fft_simd.h"
#include "orisco/engine/filter/kernel.h"
#include "orisco/engine/filter/simd.h"
#include "orisco/engine/filter/taps_simd.h"
#include "orisco/engine/filter/tiling.h"
#include "orisco/engine/volume.h"

namespace orisco::engine {

/// The responses of all kernels at tile_lanes voxels of a tile, which share their x.
///
/// A real kernel keeps the parts of a complex number apart, so lanes pair up: a row in the lower
/// half of the tile, and one in the upper. The pairs hold successive planes, which makes a step
/// along z a plain shift of the lanes.
struct Responses {
  /// It may lie beyond the tile.
  Index3 voxel(int lane) const {
    return {first[0], first[1] + lane % 2 * half_height, first[2] + lane / 2};
  }

  Index3 first;
  int half_height;
  /// Aligned, and laid out as [kernel][lane].
  const float* values;
  /// The factor that gives `values` the image's unit. Without it they are of order 1 at most,
  /// whatever the image holds, so their squares neither overflow nor vanish.
  float unit;
};

/// Convolves an image, mirrored at its faces, with many kernels, tile by tile.
///
/// The convolution is an FFT along x, and a sum of taps along y and z. The kernels are short and
/// symmetric, so those sums cost less than two more FFTs would, and no work goes into their halos.
/// The responses reach the caller row by row, while they are in the cache.
class FilterBank {
 public:
  /// Scratch memory for one thread.
  struct Workspace {
    Scratch samples;
    Scratch spectra;
    Scratch folded;
    Scratch products;
  };

  /// The kernels must sum to zero and have the tiling's halo.
  FilterBank(const std::vector<Kernel>& kernels, const Tiling& tiling);

  /// The memory that a bank of so many kernels takes, and that one workspace for it takes.
  static std::size_t bytes(int kernels, const Tiling& tiling);
  static std::size_t workspace_bytes(int kernels, const Tiling& tiling);

  /// Calls `visit` until each voxel of the tile has been in a lane, x running fastest.
  /// `image` must be finite and hold tiling.source(tile).
  /// Returns false, without a call, if the image is constant there and all responses are zero.
  bool convolve(View<const float> image, const Box& tile, Workspace& workspace,
                const std::function<void(const Responses&)>& visit) const;

 private:
  /// A tile's source, mapped to -1 .. 1.
  struct Source;

  void transform_row(const Source& source, int row, float* samples, float* spectrum) const;

  Tiling tiling_;
  int kernels_;
  /// The floats of all source planes at one (x, y).
  std::ptrdiff_t source_width_;
  std::vector<simd::KernelGroup> groups_;
  simd::Fft forward_;
  simd::Fft inverse_;
};

}  // namespace orisco::engine
