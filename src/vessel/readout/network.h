#pragma once

#include <span>
#include <vector>

#include "orisco/vessel/readout/statistics.h"

/// The learned part. training/model.py defines the same network, and a test holds both to one
/// result.
namespace orisco::vessel::readout {

/// The numbers that describe a level at a sample, and a level of the whole scan.
inline constexpr int feature_count = 20;
inline constexpr int context_count = 16;

/// What the cell hands from one level to the next, beside its free numbers.
enum State {
  /// The vessels' share of `previous`, which is the last level's low pass.
  total,
  previous,
  /// The contrast of the vessel nearby.
  peak,
  first_free
};
inline constexpr int free_count = 16;
inline constexpr int state_count = first_free + free_count;

/// What the head gives for a voxel.
enum Result { vessel_contrast, vessel_probability, log_radius, result_count };

/// The sizes of the layers.
inline constexpr int cell_inputs = feature_count + free_count + 5;
inline constexpr int cell_hidden = 64;
inline constexpr int cell_outputs = 2 * free_count + 4;
inline constexpr int gate_inputs = feature_count + free_count + 3;
inline constexpr int gate_hidden = 16;
inline constexpr int head_inputs = 2 * feature_count + free_count + 8;
inline constexpr int head_first = 48;
inline constexpr int head_second = 32;
inline constexpr int head_outputs = 8;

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

/// The network for one scan. What is the same at all voxels is folded into the biases.
struct Network {
  /// The settings must be complete.
  Network(const VesselnessSettings& settings, const Grid& grid);

  bool hollow;
  std::vector<Context> contexts;
  /// For each level.
  std::vector<Layer> cell_in;
  Layer cell_out;
  std::array<Layer, 3> head;
  std::array<Layer, 2> gate;
};

/// All layers as training/export.py writes them.
std::span<const float> trained_weights();

}  // namespace orisco::vessel::readout
