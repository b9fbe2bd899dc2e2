#pragma once

#include "orisco/vessel/readout/inference/patch_rows.h"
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

std::array<int, 2> wide_levels(const Pyramid& pyramid);

/// From HeadImages to the voxels.
class HeadInterpolator {
 public:
  /// The pyramid must outlive it.
  explicit HeadInterpolator(const Pyramid& pyramid);

  /// Into the first row.
  void openness(const HeadImages& images, const Box& patch, const PatchRows& rows) const;
  /// Into the kernels::head_row of the two finest levels and the state.
  void fine_rows(const HeadImages& images, const Box& patch, const PatchRows& rows) const;
  void wide_rows(const HeadImages& images, const Box& patch, const PatchRows& rows) const;

 private:
  const Pyramid& pyramid_;
  std::array<engine::Interpolator, 2> from_wide_;
};

}  // namespace orisco::vessel::readout
