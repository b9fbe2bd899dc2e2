#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/engine/volume.h"

namespace orisco::score {

/// Shrinking wavelets blurs a vessel's walls and leaves ripples beside them. This puts part of what
/// was taken back, and takes the noise from that again by total variation, which keeps steps.
class WallRestorer {
 public:
  /// Each iteration reaches one voxel further.
  static constexpr int iterations = 12;
  static constexpr Index3 rim{iterations, iterations, iterations};

  /// `noise` is the image's deviation, times the strength.
  WallRestorer(const Grid& grid, double noise);

  /// `shrunk` holds the slab and its rim, within the grid, and `image` at least that.
  /// `shrunk` is overwritten.
  void apply(View<const float> image, View<float> shrunk, View<float> slab,
             engine::Scheduler& scheduler);

  static std::size_t bytes(const Box& rimmed);

 private:
  struct Fields {
    View<float> target;
    View<float> estimate;
    /// The estimate, carried on by its last change.
    View<float> ahead;
    /// From each voxel to the next along each axis, in deviations of the noise.
    std::array<View<float>, 3> flux;
  };

  void update_flux(const Fields& fields, int y, int z) const;
  void update_estimate(const Fields& fields, int y, int z) const;

  float noise_;
  /// Voxels that lie far apart are tied more loosely.
  std::array<float, 3> ties_{};
  std::array<engine::Scratch, 5> memory_;
};

}  // namespace orisco::score
