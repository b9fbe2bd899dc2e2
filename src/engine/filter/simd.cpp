#include "orisco/engine/filter/simd.h"

#include <algorithm>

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
using Tag = hn::CappedTag<float, tile_lanes>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));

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
  for_each_vector(tile_lanes, [&](auto d, std::ptrdiff_t i) HWY_ATTR {
    const auto response = hn::LoadU(d, responses + i);
    const auto is_real = hn::Gt(hn::Abs(response), hn::Set(d, rounding));
    hn::StoreU(hn::IfThenElseZero(is_real, hn::Mul(response, hn::Set(d, factor))), d, result + i);
  });
}

}  // namespace
}  // namespace orisco::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::engine::simd {

HWY_EXPORT(isotropic_response);
HWY_EXPORT(mix);

void mix(const float* source, std::ptrdiff_t stride, const float* weights, int taps, float* result,
         std::ptrdiff_t count) {
  HWY_DYNAMIC_DISPATCH(mix)(source, stride, weights, taps, result, count);
}

void isotropic_response(const float* responses, float unit, float* result) {
  HWY_DYNAMIC_DISPATCH(isotropic_response)(responses, unit, result);
}

}  // namespace orisco::engine::simd
#endif
