#include "orisco/engine/filter/simd.h"

#include <algorithm>
#include <cstdlib>

#include "orisco/sphere/harmonics.h"

// Highway compiles this file once for each vector unit.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "orisco/engine/filter/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orisco::engine::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, tile_depth>;
using Vec = hn::Vec<Tag>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));

Range widen(Range range, const float* values, int count) {
  const Tag d;
  if (count < lanes) {
    const auto [low, high] = std::minmax_element(values, values + count);
    return {std::min(range.low, *low), std::max(range.high, *high)};
  }
  Vec low = hn::Set(d, range.low);
  Vec high = hn::Set(d, range.high);
  for (int i = 0; i < count; i += lanes) {
    const Vec next = hn::LoadU(d, values + std::min(i, count - lanes));
    low = hn::Min(low, next);
    high = hn::Max(high, next);
  }
  return {hn::GetLane(hn::MinOfLanes(d, low)), hn::GetLane(hn::MaxOfLanes(d, high))};
}

/// Calls step(tag, i) for vectors that cover `count` values. The last may overlap the one before.
template <typename Step>
HWY_INLINE void for_each_vector(std::ptrdiff_t count, const Step& step) {
  if (count < lanes) {
    for (std::ptrdiff_t i = 0; i < count; ++i) {
      step(hn::CappedTag<float, 1>(), i);
    }
    return;
  }
  for (std::ptrdiff_t i = 0; i < count; i += lanes) {
    step(Tag(), std::min(i, count - lanes));
  }
}

void mix(const float* source, std::ptrdiff_t stride, const float* weights, int taps, float* result,
         std::ptrdiff_t count) {
  for_each_vector(count, [&](auto d, std::ptrdiff_t i) HWY_ATTR {
    auto sum = hn::Zero(d);
    for (int t = 0; t < taps; ++t) {
      sum = hn::MulAdd(hn::Set(d, weights[t]), hn::LoadU(d, source + t * stride + i), sum);
    }
    hn::StoreU(sum, d, result + i);
  });
}

void isotropic_response(const float* responses, float unit, float* result) {
  constexpr float rounding = 3e-7F;
  const auto factor = static_cast<float>(unit / sphere::isotropic_harmonic);
  for_each_vector(tile_depth, [&](auto d, std::ptrdiff_t i) HWY_ATTR {
    const auto response = hn::LoadU(d, responses + i);
    const auto is_real = hn::Gt(hn::Abs(response), hn::Set(d, rounding));
    hn::StoreU(hn::IfThenElseZero(is_real, hn::Mul(response, hn::Set(d, factor))), d, result + i);
  });
}

/// The lanes from `lane` on of complex numbers, with their two parts exchanged.
HWY_INLINE Vec load_swapped(const float* numbers, int lane) {
#if HWY_TARGET == HWY_SCALAR
  return hn::LoadU(Tag(), numbers + (lane ^ 1));
#else
  return hn::Reverse2(Tag(), hn::LoadU(Tag(), numbers + lane));
#endif
}

/// Vectors that are worked on side by side share the loading of the taps.
constexpr int side_by_side = std::min(tile_depth / lanes, 2);
using Vecs = std::array<Vec, side_by_side>;

/// The sum (or difference) of the two planes that share the tap at an offset along z.
template <bool imaginary>
HWY_INLINE Vecs folded(const float* centre, int lane, std::ptrdiff_t z, Vec parity) {
  const auto load = [](const float* numbers, int first) HWY_ATTR {
    return imaginary ? load_swapped(numbers, first) : hn::LoadU(Tag(), numbers + first);
  };
  Vecs sums;
  for (int v = 0; v < side_by_side; ++v, lane += lanes) {
    const Vec below = load(centre - 2 * z, lane);
    sums[v] = z == 0 ? below : hn::MulAdd(parity, load(centre + 2 * z, lane), below);
  }
  return sums;
}

/// Applies the taps of the group's kernels at one frequency.
template <int kernels, bool imaginary>
HWY_INLINE void apply_taps(const KernelGroup& group, const float* taps, const float* signs,
                           const float* planes, float* HWY_RESTRICT products) {
  static constexpr std::array<float, tile_depth> signs_of_i{-1, 1, -1, 1, -1, 1, -1, 1,
                                                            -1, 1, -1, 1, -1, 1, -1, 1};
  const Tag d;
  const std::ptrdiff_t halo = group.halo;
  const Vec parity = hn::Set(d, group.odd_in_z ? -1.0F : 1.0F);
  for (int lane = 0; lane < tile_depth; lane += side_by_side * lanes) {
    std::array<Vecs, kernels> sums;
    const Vecs middle = folded<imaginary>(planes + 2 * halo, lane, 0, parity);
    for (int k = 0; k < kernels; ++k) {
      for (int v = 0; v < side_by_side; ++v) {
        sums[k][v] = hn::Set(d, taps[k]) * middle[v];
      }
    }
    for (std::ptrdiff_t z = 1; z <= halo; ++z) {
      const Vecs pair = folded<imaginary>(planes + 2 * halo, lane, z, parity);
      for (int k = 0; k < kernels; ++k) {
        for (int v = 0; v < side_by_side; ++v) {
          sums[k][v] = hn::MulAdd(hn::Set(d, taps[z * kernels + k]), pair[v], sums[k][v]);
        }
      }
    }
    for (std::ptrdiff_t k = 0; k < kernels; ++k) {
      for (int v = 0, first = lane; v < side_by_side; ++v, first += lanes) {
        const Vec product = sums[k][v] * hn::Set(d, signs[k]);
        hn::Store(imaginary ? product * hn::LoadU(d, &signs_of_i[first]) : product, d,
                  products + k * tile_depth + first);
      }
    }
  }
}

/// With a count that it knows, the compiler keeps the sums in registers.
template <int most>
HWY_INLINE void apply_group(const KernelGroup& group, const float* taps, const float* signs,
                            const float* planes, float* products) {
  if (group.kernels < most) {
    if constexpr (most > 1) {
      apply_group<most - 1>(group, taps, signs, planes, products);
    }
  } else if (group.imaginary) {
    apply_taps<most, true>(group, taps, signs, planes, products);
  } else {
    apply_taps<most, false>(group, taps, signs, planes, products);
  }
}

void apply_kernels(const std::vector<KernelGroup>& groups, int kx, int ky, const float* planes,
                   float* products) {
  const int quadrant = (kx < 0 ? 1 : 0) + (ky < 0 ? 2 : 0);
  for (const KernelGroup& group : groups) {
    apply_group<largest_group>(group, &group.taps[group.offset(std::abs(kx), std::abs(ky))],
                               group.signs[quadrant].data(), planes, products);
    products += std::ptrdiff_t{group.kernels} * tile_depth;
  }
}

}  // namespace
}  // namespace orisco::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::engine::simd {

HWY_EXPORT(widen);
HWY_EXPORT(isotropic_response);
HWY_EXPORT(mix);
HWY_EXPORT(apply_kernels);

void mix(const float* source, std::ptrdiff_t stride, const float* weights, int taps, float* result,
         std::ptrdiff_t count) {
  HWY_DYNAMIC_DISPATCH(mix)(source, stride, weights, taps, result, count);
}

void isotropic_response(const float* responses, float unit, float* result) {
  HWY_DYNAMIC_DISPATCH(isotropic_response)(responses, unit, result);
}

Range widen(Range range, const float* values, int count) {
  return HWY_DYNAMIC_DISPATCH(widen)(range, values, count);
}

void apply_kernels(const std::vector<KernelGroup>& groups, int kx, int ky, const float* planes,
                   float* products) {
  HWY_DYNAMIC_DISPATCH(apply_kernels)(groups, kx, ky, planes, products);
}

}  // namespace orisco::engine::simd
#endif
