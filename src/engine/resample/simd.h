#pragma once

#include <cstddef>
#include <span>
#include <vector>

/// The inner loops of resampling. Each runs on the widest vector unit of the processor, and gives a
/// value the same bits wherever in a row it lies.
namespace orisco::engine::simd {

/// The samples behind one result. Their weights sum to 1, and the heaviest comes first.
struct Taps {
  std::vector<int> indices;
  std::vector<float> weights;
};

/// Equally long rows of a matrix.
template <typename T>
struct Matrix {
  T* data;
  std::ptrdiff_t stride;
};

/// Row i of the result is the blend by taps[i] of the source's rows, whose first has the index
/// `first`. Constants pass exactly.
void blend(Matrix<const float> source, int first, std::span<const Taps> taps, Matrix<float> result,
           std::ptrdiff_t width);

/// Each of the rows is blended by the same taps, whose indices count `step`s from `first`.
void blend_alike(Matrix<const float> source, int first, std::ptrdiff_t step, const Taps& taps,
                 Matrix<float> result, int rows, std::ptrdiff_t width);

/// In each of the rows, a result is the largest of `taps` values that lie `step` apart, or of
/// their negatives.
void largest(Matrix<const float> source, std::ptrdiff_t step, int taps, Matrix<float> result,
             int rows, std::ptrdiff_t width, bool negated = false);

}  // namespace orisco::engine::simd
