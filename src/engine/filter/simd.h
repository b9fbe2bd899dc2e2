#pragma once

#include <cstddef>
#include <span>

#include "orisco/engine/filter/tiling.h"

/// The short loops around filtering. Each runs on the widest vector unit of the processor.
namespace orisco::engine::simd {

struct Range {
  float low;
  float high;

  float middle() const { return low / 2 + high / 2; }
  float half_width() const { return high / 2 - low / 2; }
};

/// The smallest range that holds `range` and the values.
Range widen(Range range, const float* values, int count);

/// Each value becomes (value - middle) * scale, within -limit .. limit; or NaN if it is not finite.
void rescale(std::span<float> values, float middle, float scale, float limit);

std::ptrdiff_t count_finite(std::span<const float> values);

/// result[i] = sum over t of weights[t] source[t * stride + i], for i below count.
void mix(const float* source, std::ptrdiff_t stride, const float* weights, int taps, float* result,
         std::ptrdiff_t count);

/// For each lane: `unit` times the response to the isotropic wavelet, from that to the harmonic of
/// degree 0. What is no more than the rounding of a flat image becomes exactly 0.
void isotropic_response(const float* responses, float unit, float* result);

}  // namespace orisco::engine::simd
