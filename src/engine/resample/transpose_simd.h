#pragma once

#include <cstddef>
#include <span>

/// Transposition, on the widest vector unit of the processor. No result may overlap its source.
namespace orisco::engine::simd {

/// result[column * result_stride + row] = matrix[row * stride + column].
void transpose(const float* matrix, std::ptrdiff_t stride, int rows, int columns, float* result,
               std::ptrdiff_t result_stride);

/// result[column * rows.size() + row] = rows[row][column].
void interleave(std::span<const float* const> rows, int columns, float* result);

/// Its inverse.
void deinterleave(const float* values, int columns, std::span<float* const> rows);

}  // namespace orisco::engine::simd
