#pragma once

#include "orisco/engine/components.h"
#include "orisco/engine/schedule/scheduler.h"
#include "orisco/network/evidence.h"

namespace orisco::network {

/// The runs along x of a vessel mask, in the order of their voxels.
using Runs = std::vector<engine::Run>;

/// Appends the runs of the voxels above 0.
void append_runs(View<const float> plane, Runs& runs);

/// The vessels' voxels, with each one's distance to the nearest voxel that is none.
struct Solid {
  /// Fills the cavities, which a centreline could not pass. A vessel goes on beyond the image.
  Solid(const Runs& runs, const Lattice& lattice, engine::Scheduler& scheduler);

  /// The most that making and thinning it take, but for its cavities.
  static std::size_t bytes(const Runs& runs, const Index3& size);

  std::vector<Index3> voxels;
  /// Zero outside.
  Bricks<float> depth;
};

}  // namespace orisco::network
