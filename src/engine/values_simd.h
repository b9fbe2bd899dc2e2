#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "orisco/engine/resample/simd.h"

/// Passes over plain values, on the widest vector unit of the processor.
namespace orisco::engine::simd {

struct Range {
  float low;
  float high;

  float middle() const { return low / 2 + high / 2; }
  float half_width() const { return high / 2 - low / 2; }
};

/// The smallest range that holds `range` and the values.
Range widen(Range range, Matrix<const float> values, int rows, int columns);

/// Each value becomes (value - middle) * scale, within -limit .. limit; or NaN if it is not finite.
void rescale(std::span<float> values, float middle, float scale, float limit);

std::ptrdiff_t count_finite(std::span<const float> values);

inline bool all_finite(std::span<const float> values) {
  return count_finite(values) == std::ssize(values);
}

/// Bit i tells whether value i is finite and above a level, for up to 64 values.
std::uint64_t finite_bits_above(float level, std::span<const float> values);

}  // namespace orisco::engine::simd
