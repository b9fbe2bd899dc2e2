#pragma once

#include "orisco/vessel/maps.h"
#include "orisco/vessel/readout/level_maps.h"
#include "orisco/vessel/readout/simd.h"

namespace orisco::vessel::readout {

/// Runs the network down the levels of a slab, from the widest to the voxels.
class Descent {
 public:
  /// The pyramid must outlive it, and the settings be complete.
  Descent(const Pyramid& pyramid, const VesselnessSettings& settings, int threads);

  static std::size_t bytes(const Pyramid& pyramid, const Box& slab, int threads);

  /// The vesselness comes in holding the slab's normalised voxels, and NaN where they take no part.
  /// The levels must be valid in the pyramid's boxes for the slab.
  void run(const std::vector<LevelMaps>& levels, const Maps& maps, engine::Scheduler& scheduler,
           double cost);

 private:
  /// For one patch of a plane.
  struct Workspace {
    std::array<engine::Scratch, 2> maps;
    engine::Scratch state;
    engine::Scratch results;
    engine::Scratch voxels;
    engine::Scratch temporary;
  };
  using States = std::array<View<float>, state_count>;

  void run_cell(int level, const LevelMaps& maps, const States* wider, const States& states,
                const Box& patch, Workspace& workspace) const;
  void run_head(const std::vector<LevelMaps>& levels, const States& states, const Maps& maps,
                const Box& patch, Workspace& workspace) const;
  void store(const std::vector<LevelMaps>& levels, kernels::Rows results, const Index3& voxel,
             const Maps& maps) const;

  const Pyramid& pyramid_;
  Network network_;
  float contrast_;
  float voxel_;
  /// The logarithms of the radii sought, in median spacings.
  float least_;
  float most_;
  /// From each level to the voxels.
  std::vector<engine::Resampler> nearest_;
  std::array<engine::Scratch, 2> state_memory_;
  std::vector<Workspace> workspaces_;
};

}  // namespace orisco::vessel::readout
