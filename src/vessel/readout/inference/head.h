#pragma once

#include "orisco/vessel/maps.h"
#include "orisco/vessel/readout/inference/head_inputs.h"
#include "orisco/vessel/readout/pyramid/level_maps.h"

namespace orisco::vessel::readout {

/// Runs the model's head at the voxels that the gate leaves open, and writes the maps.
class Head {
 public:
  /// The pyramid and the model must outlive it, and the settings be complete.
  Head(const Pyramid& pyramid, const BoundModel& bound, const VesselnessSettings& settings,
       int threads);

  static std::size_t bytes(int threads);

  /// The vesselness comes in holding the slab's normalised voxels, and NaN where they take no part.
  /// Only the direction needs the levels.
  void run(const std::vector<LevelMaps>& levels, const HeadImages& images, const Maps& maps,
           engine::Scheduler& scheduler, double cost);

 private:
  struct Slab {
    const std::vector<LevelMaps>& levels;
    const HeadImages& images;
    const Maps& maps;
  };

  void run_patch(const Slab& slab, const Box& patch, HeadInputs& inputs) const;
  void run_block(const Slab& slab, HeadInputs& inputs) const;
  void store(const Slab& slab, kernels::Rows inputs, kernels::Rows results,
             const Index3& voxel) const;

  const Pyramid& pyramid_;
  const BoundModel& bound_;
  Normalisation normalisation_;
  float voxel_;
  /// The logarithms of the radii sought, in median spacings.
  float least_;
  float most_;
  /// For each thread.
  std::vector<HeadInputs> inputs_;
};

}  // namespace orisco::vessel::readout
