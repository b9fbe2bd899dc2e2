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

/// From `responses`, laid out as [harmonic][lane]: for each lane the largest line response less
/// flatness, times `unit`. Unless `directions` is null it gets where that was found: 4 times the
/// octant's direction, plus 1, 2 or 3 if x, y or z is mirrored. All arrays are aligned.
void find_tubes(const Steering& steering, const float* responses, float unit, float* strengths,
                float* directions);

}  // namespace orisco::vessel::simd
