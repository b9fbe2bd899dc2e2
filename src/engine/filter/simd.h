#pragma once

#include <cstddef>

#include "orisco/engine/filter/tiling.h"

/// The short loops around filtering. Each runs on the widest vector unit of the processor.
namespace orisco::engine::simd {

/// result[i] = sum over t of weights[t] source[t * stride + i], for i below count.
void mix(const float* source, std::ptrdiff_t stride, const float* weights, int taps, float* result,
         std::ptrdiff_t count);

/// For each lane: `unit` times the response to the isotropic wavelet, from that to the harmonic of
/// degree 0. What is no more than the rounding of a flat image becomes exactly 0.
void isotropic_response(const float* responses, float unit, float* result);

}  // namespace orisco::engine::simd
