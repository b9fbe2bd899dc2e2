#pragma once

#include "orisco/vessel/readout/inference/head_images.h"
#include "orisco/vessel/readout/inference/patch_rows.h"
#include "orisco/vessel/readout/pyramid/level_maps.h"

namespace orisco::vessel::readout {

/// Runs the cell down the levels, slab after slab. What two slabs share is computed once.
class Descent {
 public:
  /// The pyramid and the model must outlive it. `capacities` holds, for each level, the most
  /// samples that the pyramid's descent box for a slab has.
  Descent(const Pyramid& pyramid, const BoundModel& bound,
          const std::vector<std::ptrdiff_t>& capacities, engine::Scheduler& scheduler);

  static std::size_t bytes(const Pyramid& pyramid, const Box& slab, int threads);

  /// The levels must be valid in the pyramid's boxes for the slab. So is the result, until the
  /// next call. The calling thread does `meanwhile` while the others compute.
  HeadImages run(const std::vector<LevelMaps>& levels, const Box& slab,
                 engine::Scheduler& scheduler, const std::function<void()>& meanwhile);

 private:
  /// Each fills the state of a level in a patch of its grid.
  void pass_over(int level, const Box& patch) const;
  void run_patch(int level, const std::vector<LevelMaps>& levels, const Box& patch,
                 const PatchRows& workspace) const;
  LevelState state_of(int level, const std::vector<LevelMaps>& levels) const;

  const Pyramid& pyramid_;
  const BoundModel& bound_;
  /// For each level. The finest has no state.
  std::vector<engine::BundleWindow> bundles_;
  engine::Window openness_;
  std::vector<PatchRows> workspaces_;
  Box last_slab_;
};

}  // namespace orisco::vessel::readout
