#pragma once

#include "orisco/vessel/readout/inference/bound_model.h"
#include "orisco/vessel/readout/pyramid/channels.h"

/// The model's arithmetic. It runs on the widest vector unit of the processor, and treats each
/// sample alike, wherever in a block it lies.
namespace orisco::vessel::readout::kernels {

/// The samples that one call works on.
inline constexpr int block = 32;

/// A block's values for several channels, which lie `stride` apart.
struct Rows {
  float* first;
  std::ptrdiff_t stride;

  float* operator[](std::ptrdiff_t channel) const { return first + channel * stride; }
  /// The channels from this one on.
  Rows at(std::ptrdiff_t channel) const { return {first + channel * stride, stride}; }
  /// The same channels, so many samples further on.
  Rows from(std::ptrdiff_t sample) const { return {first + sample, stride}; }
};

/// From a level's Channel maps to its features, which have no unit.
void describe(const Context& context, Rows maps, Rows features);

/// Takes one level into the State.
void run_cell(const BoundModel& bound, int level, Rows maps, Rows state);

/// From the last State and the maps of level 1 to the gate's inputs.
void describe_for_gate(const BoundModel& bound, Rows second, Rows state, Rows inputs);

/// From the same: below 0 where the head would find next to nothing, and above 1 where its result
/// counts in full.
void run_gate(const BoundModel& bound, Rows second, Rows state, float* openness);

/// The rows of all that the head takes. Only a correction reads the wide ones, which are the low
/// passes of two wide levels.
namespace head_row {
inline constexpr int finest = 0;
inline constexpr int state = finest + channel_count;
inline constexpr int second = state + state_count;
inline constexpr int voxel = second + channel_count;
inline constexpr int openness = voxel + 1;
inline constexpr int wide = openness + 1;
inline constexpr int count = wide + 2;
}  // namespace head_row

/// From those to the Result. If `seen` has data, it gets the inputs of a correction.
void run_head(const BoundModel& bound, Rows inputs, Rows results, Rows seen = {});

/// Room for a block of so many channels.
template <int channels>
struct Block {
  Rows rows() { return {values.data(), block}; }
  alignas(64) std::array<float, std::size_t{channels} * block> values;
};

}  // namespace orisco::vessel::readout::kernels
