#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "orisco/engine/grid.h"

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

/// In each of the rows, a result is the largest of `taps` values that lie `step` apart, each
/// times a factor.
void largest(Matrix<const float> source, std::ptrdiff_t step, int taps, Matrix<float> result,
             int rows, std::ptrdiff_t width, float factor = 1);

/// result[column * result_stride + row] = matrix[row * stride + column].
void transpose(const float* matrix, std::ptrdiff_t stride, int rows, int columns, float* result,
               std::ptrdiff_t result_stride);

/// Four neighbours, from an index that may lie beyond the grid.
struct CubicTaps {
  int first;
  std::array<float, 4> weights;
};

/// The limits of a patch that is interpolated at once. Its rows are padded to whole steps.
inline constexpr int patch_step = 8;
inline constexpr int widest_patch = 64;
inline constexpr int tallest_patch = 32;

struct Interpolation {
  /// For each axis, the taps of the patch's indices; none if the grids agree along it.
  std::array<std::span<const CubicTaps>, 3> taps;
  /// Of the old grid.
  Index3 size;
  Box source;
  /// One plane deep.
  Box patch;
};

/// Row i of the result gets the whole patch of image i.
void interpolate(const Interpolation& plan, std::span<const View<const float>> images,
                 Matrix<float> result);

}  // namespace orisco::engine::simd
