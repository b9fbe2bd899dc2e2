#include "orisco/engine/filter/simd.h"

#include <algorithm>
#include <cmath>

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

void rescale(std::span<float> values, float middle, float scale, float limit) {
  const auto step = [&](auto d, std::size_t i) HWY_ATTR {
    const auto value = hn::LoadU(d, &values[i]);
    const auto scaled = hn::Clamp((value - hn::Set(d, middle)) * hn::Set(d, scale),
                                  hn::Set(d, -limit), hn::Set(d, limit));
    hn::StoreU(hn::IfThenElse(hn::IsFinite(value), scaled, hn::Set(d, NAN)), d, &values[i]);
  };
  std::size_t i = 0;
  for (; i + lanes <= values.size(); i += lanes) {
    step(Tag(), i);
  }
  for (; i < values.size(); ++i) {
    step(hn::CappedTag<float, 1>(), i);
  }
}

std::ptrdiff_t count_finite(std::span<const float> values) {
  const std::span<const float> rest = values.last(values.size() % lanes);
  std::size_t count = std::ranges::count_if(rest, [](float value) { return std::isfinite(value); });
  for (const float* next = values.data(); next != rest.data(); next += lanes) {
    count += hn::CountTrue(Tag(), hn::IsFinite(hn::LoadU(Tag(), next)));
  }
  return static_cast<std::ptrdiff_t>(count);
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

}  // namespace
}  // namespace orisco::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::engine::simd {

HWY_EXPORT(widen);
HWY_EXPORT(isotropic_response);
HWY_EXPORT(rescale);
HWY_EXPORT(count_finite);
HWY_EXPORT(mix);

void rescale(std::span<float> values, float middle, float scale, float limit) {
  HWY_DYNAMIC_DISPATCH(rescale)(values, middle, scale, limit);
}

std::ptrdiff_t count_finite(std::span<const float> values) {
  return HWY_DYNAMIC_DISPATCH(count_finite)(values);
}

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

}  // namespace orisco::engine::simd
#endif
