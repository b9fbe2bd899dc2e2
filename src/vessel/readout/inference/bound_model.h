#pragma once

#include <vector>

#include "orisco/model/layers.h"
#include "orisco/vessel/readout/inference/likeness.h"
#include "orisco/vessel/readout/statistics.h"

namespace orisco::vessel::readout {

using model::context_count;
using model::feature_count;
using model::free_count;

/// What the cell hands from one level to the next, beside its free numbers.
enum State {
  /// The vessels' share of `previous`, which is the last level's low pass.
  total,
  previous,
  /// The contrast of the vessel nearby.
  peak,
  first_free
};
inline constexpr int state_count = first_free + free_count;

/// What the head gives for a voxel.
enum Result { vessel_contrast, vessel_probability, log_radius, result_count };

/// Weights as [input][output], and a bias for each output.
struct Layer {
  const float* weights;
  std::vector<float> bias;
};

/// A level of one scan.
struct Context {
  /// The noise of the band, and the scan's floor, in units of the contrast.
  float noise;
  float floor;
  std::array<float, context_count> numbers;
};

/// The settings must be complete.
Context context_of(int level, const VesselnessSettings& settings, const Grid& grid);

/// The model for one scan. What is the same at all voxels is folded into the biases.
struct BoundModel {
  /// The settings must be complete.
  BoundModel(const VesselnessSettings& settings, const Grid& grid);

  /// It holds the weights that the layers point to.
  Model model;
  bool hollow;
  std::vector<Context> contexts;
  /// For each level.
  std::vector<Layer> cell_in;
  Layer cell_out;
  std::array<Layer, 3> head;
  std::array<Layer, 2> gate;
  std::optional<std::array<Layer, 2>> correction;
  Trust trust;
};

}  // namespace orisco::vessel::readout
