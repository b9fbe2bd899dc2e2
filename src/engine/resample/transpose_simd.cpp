#include "orisco/engine/resample/transpose_simd.h"

#include <algorithm>
#include <array>

// Highway compiles this file once for each vector unit.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "orisco/engine/resample/transpose_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orisco::engine::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Below, `from` and `to` give the start of a row of the source and of the result.
template <typename T>
auto rows_at(T* first, std::ptrdiff_t stride) {
  return [=](int row) { return first + row * stride; };
}

#if HWY_TARGET != HWY_SCALAR
/// Four values from every fourth row, as many as fill the vector.
template <typename Tag, typename From>
HWY_INLINE hn::Vec<Tag> load_fours(Tag d, const From& from, int row, int column) {
  constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));
  if constexpr (lanes == 4) {
    return hn::LoadU(d, from(row) + column);
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(d, load_fours(half, from, row + lanes / 2, column),
                       load_fours(half, from, row, column));
  }
}

/// Takes as many rows as fill a vector.
template <typename Tag, typename From, typename To>
HWY_INLINE void transpose_band(Tag d, const From& from, int row, int columns, const To& to) {
  for (int next = 0; next < columns; next += 4) {
    const int column = std::min(next, columns - 4);
    const auto load = [&](int i) HWY_ATTR { return load_fours(d, from, row + i, column); };
    const std::array in{load(0), load(1), load(2), load(3)};
    const auto low_even = hn::InterleaveLower(d, in[0], in[2]);
    const auto low_odd = hn::InterleaveLower(d, in[1], in[3]);
    const auto high_even = hn::InterleaveUpper(d, in[0], in[2]);
    const auto high_odd = hn::InterleaveUpper(d, in[1], in[3]);
    hn::StoreU(hn::InterleaveLower(d, low_even, low_odd), d, to(column) + row);
    hn::StoreU(hn::InterleaveUpper(d, low_even, low_odd), d, to(column + 1) + row);
    hn::StoreU(hn::InterleaveLower(d, high_even, high_odd), d, to(column + 2) + row);
    hn::StoreU(hn::InterleaveUpper(d, high_even, high_odd), d, to(column + 3) + row);
  }
}
#endif

template <typename From, typename To>
HWY_INLINE void transpose_rows(const From from, int rows, int columns, const To to) {
#if HWY_TARGET != HWY_SCALAR
  if (rows >= 4 && columns >= 4) {
    using Wide = hn::CappedTag<float, 16>;
    constexpr int lanes = static_cast<int>(hn::MaxLanes(Wide()));
    // The last band may overlap the one before.
    int row = 0;
    for (; rows >= lanes && row + 4 < rows; row += lanes) {
      transpose_band(Wide(), from, std::min(row, rows - lanes), columns, to);
    }
    for (; row < rows; row += 4) {
      transpose_band(hn::CappedTag<float, 4>(), from, std::min(row, rows - 4), columns, to);
    }
    return;
  }
#endif
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      to(column)[row] = from(row)[column];
    }
  }
}

void transpose(const float* matrix, std::ptrdiff_t stride, int rows, int columns, float* result,
               std::ptrdiff_t result_stride) {
  transpose_rows(rows_at(matrix, stride), rows, columns, rows_at(result, result_stride));
}

void interleave(std::span<const float* const> rows, int columns, float* result) {
  transpose_rows([=](int row) { return rows[row]; }, static_cast<int>(rows.size()), columns,
                 rows_at(result, std::ssize(rows)));
}

void deinterleave(const float* values, int columns, std::span<float* const> rows) {
  transpose_rows(rows_at(values, std::ssize(rows)), columns, static_cast<int>(rows.size()),
                 [=](int row) { return rows[row]; });
}

}  // namespace
}  // namespace orisco::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::engine::simd {

HWY_EXPORT(transpose);
HWY_EXPORT(interleave);
HWY_EXPORT(deinterleave);

void transpose(const float* matrix, std::ptrdiff_t stride, int rows, int columns, float* result,
               std::ptrdiff_t result_stride) {
  HWY_DYNAMIC_DISPATCH(transpose)(matrix, stride, rows, columns, result, result_stride);
}

void interleave(std::span<const float* const> rows, int columns, float* result) {
  HWY_DYNAMIC_DISPATCH(interleave)(rows, columns, result);
}

void deinterleave(const float* values, int columns, std::span<float* const> rows) {
  HWY_DYNAMIC_DISPATCH(deinterleave)(values, columns, rows);
}

}  // namespace orisco::engine::simd
#endif
