#pragma once

#include <array>
#include <vector>

#include "orisco/engine/tiling.h"

/// The tube measure's inner loop. It runs on the widest vector unit of the processor.
namespace orisco::vessel::simd {

/// Weights that steer harmonic responses to the directions of one octant. Mirroring a direction
/// only flips the signs of whole classes of harmonics, so four directions share all products.
struct Steering {
  /// The harmonics that are odd along no axis, x and y, x and z, and y and z, in this order.
  std::array<int, 4> class_sizes{};
  /// As [direction][harmonic][line response, first part of flatness, second part].
  std::vector<float> weights;
};

struct Tubes {
  /// The largest line response less flatness, per lane.
  std::array<float, engine::tile_depth> strength;
  /// Where it was found: 4 times the octant's direction, plus 1, 2 or 3 if x, y or z is mirrored.
  std::array<float, engine::tile_depth> direction;
};

/// `responses` is aligned and laid out as [harmonic][lane].
void find_tubes(const Steering& steering, const float* responses, Tubes& tubes);

}  // namespace orisco::vessel::simd
