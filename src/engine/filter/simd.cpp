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

Range widen(Range range, const float* values, int count) {
  const Tag d;
  const auto lanes = static_cast<int>(hn::Lanes(d));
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
  const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(Tag()));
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

/// The lanes from `lane` on of i times the complex numbers.
HWY_INLINE Vec load_times_i(const float* numbers, int lane) {
  static constexpr std::array<float, tile_depth> signs{-1, 1, -1, 1, -1, 1, -1, 1,
                                                       -1, 1, -1, 1, -1, 1, -1, 1};
  const Tag d;
#if HWY_TARGET == HWY_SCALAR
  const Vec swapped = hn::LoadU(d, numbers + (lane ^ 1));
#else
  const Vec swapped = hn::Reverse2(d, hn::LoadU(d, numbers + lane));
#endif
  return hn::Mul(swapped, hn::LoadU(d, &signs[lane]));
}

/// For each offset along z, the sum (or difference) of the two planes that share a tap.
HWY_INLINE void fold_planes(const KernelGroup& group, const float* centre, int lane,
                            float* HWY_RESTRICT folded) {
  const Tag d;
  const Vec parity = hn::Set(d, group.odd_in_z ? -1.0F : 1.0F);
  const bool imaginary = group.imaginary;
  const std::ptrdiff_t halo = group.halo;
  for (std::ptrdiff_t z = 0; z <= halo; ++z) {
    const float* below = centre - 2 * z;
    const float* above = centre + 2 * z;
    Vec sum = imaginary ? load_times_i(below, lane) : hn::LoadU(d, below + lane);
    if (z > 0) {
      sum = hn::MulAdd(parity, imaginary ? load_times_i(above, lane) : hn::LoadU(d, above + lane),
                       sum);
    }
    hn::Store(sum, d, folded + z * tile_depth);
  }
}

/// Applies the taps of all the group's kernels at one frequency to the folded planes.
HWY_INLINE void apply_taps(const KernelGroup& group, const float* taps, const float* signs,
                           const float* folded, float* HWY_RESTRICT products) {
  static_assert(kernel_block == 4);
  const Tag d;
  const std::ptrdiff_t kernels = group.kernels;
  const std::ptrdiff_t halo = group.halo;
  for (std::ptrdiff_t first = 0; first < kernels; first += kernel_block) {
    Vec sum0 = hn::Zero(d);
    Vec sum1 = sum0;
    Vec sum2 = sum0;
    Vec sum3 = sum0;
    for (std::ptrdiff_t z = 0; z <= halo; ++z, taps += kernel_block) {
      const Vec planes = hn::Load(d, folded + z * tile_depth);
      sum0 = hn::MulAdd(hn::Set(d, taps[0]), planes, sum0);
      sum1 = hn::MulAdd(hn::Set(d, taps[1]), planes, sum1);
      sum2 = hn::MulAdd(hn::Set(d, taps[2]), planes, sum2);
      sum3 = hn::MulAdd(hn::Set(d, taps[3]), planes, sum3);
    }
    const auto store = [&](Vec sum, std::ptrdiff_t kernel) HWY_ATTR {
      if (kernel < kernels) {
        hn::Store(hn::Mul(sum, hn::Set(d, signs[kernel])), d, products + kernel * tile_depth);
      }
    };
    store(sum0, first);
    store(sum1, first + 1);
    store(sum2, first + 2);
    store(sum3, first + 3);
  }
}

void apply_kernels(const std::vector<KernelGroup>& groups, int kx, int ky, const float* planes,
                   float* products) {
  HWY_ALIGN std::array<float, std::size_t{max_halo + 1} * tile_depth> folded;
  const auto lanes = static_cast<int>(hn::Lanes(Tag()));
  for (const KernelGroup& group : groups) {
    const float* taps = &group.taps[group.offset(std::abs(kx), std::abs(ky))];
    const float* signs = group.signs[(kx < 0 ? 1 : 0) + (ky < 0 ? 2 : 0)].data();
    for (int lane = 0; lane < tile_depth; lane += lanes) {
      fold_planes(group, planes + std::ptrdiff_t{2} * group.halo, lane, folded.data());
      apply_taps(group, taps, signs, folded.data(), products + lane);
    }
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
