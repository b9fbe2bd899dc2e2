#pragma once

#include <array>
#include <vector>

#include "orisco/engine/filter/tiling.h"

/// The tube measure's inner loop. It runs on the widest vector unit of the processor.
namespace orisco::vessel::simd {

/// Weights that steer harmonic responses to the directions of one octant. Mirroring a direction
/// only flips the signs of whole classes of harmonics, so four directions share all products.
struct Steering {
  struct Classes {
    /// The harmonics that are odd along no axis, x and y, x and z, and y and z, in this order.
    std::array<int, 4> sizes{};
    /// So many at the start have the order 0, and no weight in the second part of flatness. The
    /// very first has the degree 0, and none in either.
    int zonal = 0;
  };

  Classes classes;
  /// As [direction][harmonic][line response, first part of flatness, second part].
  std::vector<float> weights;
};

/// From `responses`, laid out as [harmonic][lane]: for each lane the largest line response less
/// flatness, times `unit`. Unless `directions` is null it gets where that was found: 4 times the
/// octant's direction, plus 1, 2 or 3 if x, y or z is mirrored. All arrays are aligned.
void find_tubes(const Steering& steering, const float* responses, float unit, float* strengths,
                float* directions);

/// Three channels: as find_tubes(), the same for the negative image, and the largest line response.
void find_lines(const Steering& steering, const float* responses, float unit, float* channels);

/// The harmonics of degree 1, of degree 2, and of all higher degrees.
struct Norms {
  std::array<std::vector<int>, 3> members;
  /// What multiplies each group's sum of squares.
  std::array<float, 3> scales{};
  /// A weight for each member of degree 2, or none.
  std::vector<float> axial;

  int channels() const { return 3 + (members[2].empty() ? 0 : 1) + (axial.empty() ? 0 : 1); }
};

/// Channels, times `unit`: the norms of degree 1, of degree 2 and of the degrees up to 2; that of
/// the higher degrees, if there are any; and the weighted sum of degree 2, if there are weights.
void find_norms(const Norms& norms, const float* responses, float unit, float* channels);

}  // namespace orisco::vessel::simd
