#pragma once

#include "orisco/vessel/readout/inference/bound_model.h"

namespace orisco::vessel::readout {

/// What the model sees at some voxels, for training it.
struct Examples {
  /// For each voxel and level: the features, and then the channels `band`, `smooth`,
  /// `minus_lowest` and `highest`.
  static constexpr int values_per_level = feature_count + 4;
  /// The head's Result, and the gate's openness.
  static constexpr int answer_count = result_count + 1;

  int levels;
  std::vector<float> values;
  /// For each level.
  std::vector<Context> contexts;
  /// The normalised scan at each voxel.
  std::vector<float> voxels;
  /// For each voxel, what the compiled model makes of those values.
  std::vector<float> answers;
};

/// The settings must be complete, and the voxels lie in the scan.
Examples take_examples(const Scan& scan, const VesselnessSettings& settings,
                       const std::vector<Index3>& voxels, const Execution& execution);

}  // namespace orisco::vessel::readout
