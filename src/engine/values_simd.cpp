#include "orisco/engine/values_simd.h"

#include <algorithm>
#include <array>
#include <cmath>

// Highway compiles this file once for each vector unit.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "orisco/engine/values_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orisco::engine::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, 16>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));

Range widen(Range range, Matrix<const float> values, int rows, int columns) {
  const auto widen_by = [&](auto d) HWY_ATTR {
    constexpr int length = static_cast<int>(hn::MaxLanes(decltype(d)()));
    auto low = hn::Set(d, range.low);
    auto high = hn::Set(d, range.high);
    for (int row = 0; row < rows; ++row, values.data += values.stride) {
      for (int i = 0; i < columns; i += length) {
        const auto next = hn::LoadU(d, values.data + std::min(i, columns - length));
        low = hn::Min(low, next);
        high = hn::Max(high, next);
      }
    }
    return Range{hn::GetLane(hn::MinOfLanes(d, low)), hn::GetLane(hn::MaxOfLanes(d, high))};
  };
  return columns < lanes ? widen_by(hn::CappedTag<float, 1>()) : widen_by(Tag());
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

std::uint64_t finite_bits_above(float level, std::span<const float> values) {
  std::uint64_t bits = 0;
  std::size_t i = 0;
  for (; i + lanes <= values.size(); i += lanes) {
    std::array<std::uint8_t, 8> bytes{};
    const auto next = hn::LoadU(Tag(), &values[i]);
    hn::StoreMaskBits(Tag(), hn::And(next > hn::Set(Tag(), level), hn::IsFinite(next)),
                      bytes.data());
    bits |= (bytes[0] | std::uint64_t{bytes[1]} << 8U) << i;
  }
  for (; i < values.size(); ++i) {
    bits |= static_cast<std::uint64_t>(values[i] > level && std::isfinite(values[i])) << i;
  }
  return bits;
}

}  // namespace
}  // namespace orisco::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::engine::simd {

HWY_EXPORT(widen);
HWY_EXPORT(rescale);
HWY_EXPORT(count_finite);
HWY_EXPORT(finite_bits_above);

Range widen(Range range, Matrix<const float> values, int rows, int columns) {
  return HWY_DYNAMIC_DISPATCH(widen)(range, values, rows, columns);
}

void rescale(std::span<float> values, float middle, float scale, float limit) {
  HWY_DYNAMIC_DISPATCH(rescale)(values, middle, scale, limit);
}

std::ptrdiff_t count_finite(std::span<const float> values) {
  return HWY_DYNAMIC_DISPATCH(count_finite)(values);
}

std::uint64_t finite_bits_above(float level, std::span<const float> values) {
  return HWY_DYNAMIC_DISPATCH(finite_bits_above)(level, values);
}

}  // namespace orisco::engine::simd
#endif
