#pragma once

#include "orisco/vessel/readout/channels.h"
#include "orisco/vessel/readout/network.h"

/// The network's arithmetic. It runs on the widest vector unit of the processor, and treats each
/// sample alike, wherever in a block it lies.
namespace orisco::vessel::readout::kernels {

/// The samples that one call works on.
inline constexpr int block = 32;

/// A block's values for several channels, which lie `stride` apart.
struct Rows {
  float* first;
  std::ptrdiff_t stride;

  float* operator[](std::ptrdiff_t channel) const { return first + channel * stride; }
  /// The same channels, so many samples further on.
  Rows from(std::ptrdiff_t sample) const { return {first + sample, stride}; }
};

/// From a level's Channel maps to its features, which have no unit.
void describe(const Context& context, Rows maps, Rows features);

/// Takes one level into the State.
void run_cell(const Network& network, int level, Rows maps, Rows state);

/// From the last State and the maps of level 1: below 0 where the head would find next to nothing,
/// and above 1 where its result counts in full.
void run_gate(const Network& network, Rows second, Rows state, float* openness);

/// From the State, the maps of levels 0 and 1 and the voxels to the Result.
void run_head(const Network& network, Rows finest, Rows second, Rows state, const float* voxels,
              Rows results);

}  // namespace orisco::vessel::readout::kernels
