#include "orisco/engine/resample/simd.h"

#include <algorithm>

// Highway compiles this file once for each vector unit.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "orisco/engine/resample/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orisco::engine::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Wide = hn::CappedTag<float, 16>;
using Narrow = hn::CappedTag<float, 8>;
using Single = hn::CappedTag<float, 1>;

/// Calls step(tag, vectors, i) for runs of one or more vectors that cover `count` values. The last
/// run may overlap the one before.
template <typename Step>
HWY_INLINE void for_each_run(std::ptrdiff_t count, const Step& step) {
  const auto cover = [&](auto tag, auto vectors) HWY_ATTR {
    const auto length = static_cast<std::ptrdiff_t>(hn::MaxLanes(tag)) * vectors;
    for (std::ptrdiff_t i = 0; i < count; i += length) {
      step(tag, vectors, std::min(i, count - length));
    }
  };
  if (count >= 12 * static_cast<int>(hn::MaxLanes(Wide()))) {
    cover(Wide(), std::integral_constant<int, 4>());
  } else if (count >=
             4 * static_cast<int>(hn::MaxLanes(Wide()))) {  // NOLINT(bugprone-branch-clone)
    cover(Wide(), std::integral_constant<int, 2>());
  } else if (count >= 2 * static_cast<int>(hn::MaxLanes(Narrow()))) {
    cover(Narrow(), std::integral_constant<int, 2>());
  } else if (count >= static_cast<int>(hn::MaxLanes(Narrow()))) {
    cover(Narrow(), std::integral_constant<int, 1>());
  } else {
    cover(Single(), std::integral_constant<int, 1>());
  }
}

HWY_INLINE void blend_row(const float* source, int first, std::ptrdiff_t step, const Taps& taps,
                          float* result, std::ptrdiff_t width) {
  const int* indices = taps.indices.data();
  const float* weights = taps.weights.data();
  const std::size_t count = taps.indices.size();
  for_each_run(width, [&](auto d, auto vectors, std::ptrdiff_t i) HWY_ATTR {
    constexpr std::size_t lanes = hn::MaxLanes(decltype(d)());
    std::array<hn::Vec<decltype(d)>, vectors> bases;
    std::array<hn::Vec<decltype(d)>, vectors> changes;
    for (int v = 0; v < vectors; ++v) {
      bases[v] = hn::LoadU(d, source + (indices[0] - first) * step + i + v * lanes);
      changes[v] = hn::Zero(d);
    }
    for (std::size_t t = 1; t < count; ++t) {
      const float* values = source + (indices[t] - first) * step + i;
      const auto weight = hn::Set(d, weights[t]);
      for (int v = 0; v < vectors; ++v) {
        changes[v] = hn::MulAdd(weight, hn::LoadU(d, values + v * lanes) - bases[v], changes[v]);
      }
    }
    for (int v = 0; v < vectors; ++v) {
      hn::StoreU(bases[v] + changes[v], d, result + i + v * lanes);
    }
  });
}

void blend(Matrix<const float> source, int first, std::span<const Taps> taps, Matrix<float> result,
           std::ptrdiff_t width) {
  for (std::ptrdiff_t row = 0; row < std::ssize(taps); ++row) {
    blend_row(source.data, first, source.stride, taps[row], result.data + row * result.stride,
              width);
  }
}

void blend_alike(Matrix<const float> source, int first, std::ptrdiff_t step, const Taps& taps,
                 Matrix<float> result, int rows, std::ptrdiff_t width) {
  for (int row = 0; row < rows; ++row) {
    blend_row(source.data + row * source.stride, first, step, taps,
              result.data + row * result.stride, width);
  }
}

template <bool negated>
HWY_INLINE void largest_of(Matrix<const float> source, std::ptrdiff_t step, int taps,
                           Matrix<float> result, int rows, std::ptrdiff_t width) {
  for (int row = 0; row < rows; ++row, source.data += source.stride, result.data += result.stride) {
    for_each_run(width, [&](auto d, auto vectors, std::ptrdiff_t i) HWY_ATTR {
      constexpr std::size_t lanes = hn::MaxLanes(decltype(d)());
      std::array<hn::Vec<decltype(d)>, vectors> extremes;
      for (int v = 0; v < vectors; ++v) {
        extremes[v] = hn::LoadU(d, source.data + i + v * lanes);
      }
      for (int t = 1; t < taps; ++t) {
        for (int v = 0; v < vectors; ++v) {
          const auto next = hn::LoadU(d, source.data + t * step + i + v * lanes);
          extremes[v] = negated ? hn::Min(extremes[v], next) : hn::Max(extremes[v], next);
        }
      }
      for (int v = 0; v < vectors; ++v) {
        hn::StoreU(negated ? hn::Neg(extremes[v]) : extremes[v], d, result.data + i + v * lanes);
      }
    });
  }
}

void largest(Matrix<const float> source, std::ptrdiff_t step, int taps, Matrix<float> result,
             int rows, std::ptrdiff_t width, bool negated) {
  negated ? largest_of<true>(source, step, taps, result, rows, width)
          : largest_of<false>(source, step, taps, result, rows, width);
}

}  // namespace
}  // namespace orisco::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::engine::simd {

HWY_EXPORT(blend);
HWY_EXPORT(blend_alike);
HWY_EXPORT(largest);

void blend(Matrix<const float> source, int first, std::span<const Taps> taps, Matrix<float> result,
           std::ptrdiff_t width) {
  HWY_DYNAMIC_DISPATCH(blend)(source, first, taps, result, width);
}

void blend_alike(Matrix<const float> source, int first, std::ptrdiff_t step, const Taps& taps,
                 Matrix<float> result, int rows, std::ptrdiff_t width) {
  HWY_DYNAMIC_DISPATCH(blend_alike)(source, first, step, taps, result, rows, width);
}

void largest(Matrix<const float> source, std::ptrdiff_t step, int taps, Matrix<float> result,
             int rows, std::ptrdiff_t width, bool negated) {
  HWY_DYNAMIC_DISPATCH(largest)(source, step, taps, result, rows, width, negated);
}

}  // namespace orisco::engine::simd
#endif
