#pragma once

#include "orisco/engine/components.h"
#include "orisco/engine/schedule/scheduler.h"
#include "orisco/segment/evidence.h"

namespace orisco::network {

using engine::Bricks;
using engine::Lattice;
using engine::operator+;

/// The runs along x of a vessel mask, in the order of their voxels.
using Runs = std::vector<engine::Run>;

/// Appends the runs of the voxels above 0.
void append_runs(View<const float> plane, Runs& runs);

/// Calls visit(gap, is_spanned) for the voxels between each two runs of a row. A gap is spanned if
/// the runs of each row at these steps along y and z begin before it, and end after it.
void for_each_gap(const Runs& runs, const std::vector<std::array<int, 2>>& steps,
                  const std::function<void(const engine::Run&, bool)>& visit);

/// The gaps between runs that no chain of faces joins to the outside. A centreline could not pass
/// them.
Runs cavities_of(const Runs& runs);

/// The vessels' voxels, with each one's distance to the nearest voxel that is none.
struct Solid {
  /// With its cavities filled. A vessel goes on beyond the image.
  Solid(const Runs& runs, const Runs& cavities, const Lattice& lattice,
        engine::Scheduler& scheduler);

  /// The most that making and thinning it take.
  static std::size_t bytes(const Runs& runs, const Runs& cavities, const Index3& size);

  std::vector<Index3> voxels;
  /// Zero outside.
  Bricks<float> depth;
};

}  // namespace orisco::network
