#pragma once

#include "orisco/vessel/readout/inference/level_state.h"
#include "orisco/vessel/readout/pyramid/pyramid.h"

namespace orisco::vessel::readout {

/// All that the head reads of the score for a slab, each on its level's grid. A channel that is
/// zero everywhere has no data.
struct HeadImages {
  std::array<View<const float>, channel_count> finest;
  LevelState second;
  /// On the grid of level 1; see kernels::run_gate.
  View<const float> openness;
  /// The low passes of the wide_levels().
  std::array<View<const float>, 2> wide;
};

inline std::array<int, 2> wide_levels(const Pyramid& pyramid) {
  return {fine_levels - 1, std::min(fine_levels + 1, pyramid.count() - 1)};
}

}  // namespace orisco::vessel::readout
