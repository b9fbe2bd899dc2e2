#pragma once

#include <optional>

#include "orisco/engine/resample/resampler.h"

namespace orisco::engine {

/// An image's means over bins, for what varies slowly. It remembers the bins that were asked for
/// last, so a computation that moves up along z reads each plane about once.
class Bins {
 public:
  /// Bins are about `length` long, or one voxel where that is longer.
  Bins(const Grid& image_grid, double length);

  const Grid& grid() const { return grid_; }
  /// From the bins to the voxels, linearly.
  const Resampler& up() const { return up_; }
  /// The voxels behind a box of bins.
  Box source(const Box& box) const { return down_.source(box); }

  /// The means for a box of bins, valid until the next call. `read` fills boxes of the image.
  View<const float> gather(const Box& box, const std::function<void(View<float>)>& read,
                           Scheduler& scheduler);

  /// A box of voxels as large as any that gathering a box reads at a time.
  Box largest_read(const Box& box) const;
  /// The memory that gathering a box takes.
  std::size_t bytes(const Box& box, int threads) const;

 private:
  Grid grid_;
  Resampler down_;
  Resampler up_;
  int planes_per_read_;
  std::optional<Window> means_;
  std::ptrdiff_t capacity_ = 0;
  Scratch voxels_;
};

}  // namespace orisco::engine
