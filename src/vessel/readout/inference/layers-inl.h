// The parts that the model is built from. Highway includes this once for each vector unit.
#if defined(ORISCO_VESSEL_READOUT_LAYERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ORISCO_VESSEL_READOUT_LAYERS_INL_H
#undef ORISCO_VESSEL_READOUT_LAYERS_INL_H
#else
#define ORISCO_VESSEL_READOUT_LAYERS_INL_H
#endif

#include <numbers>

#include <hwy/highway.h>

#include "orisco/vessel/readout/inference/simd.h"

HWY_BEFORE_NAMESPACE();
namespace orisco::vessel::readout::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, block / 2>;
using Vec = hn::Vec<Tag>;
inline constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));

HWY_INLINE Vec all(float value) {
  return hn::Set(Tag(), value);
}

HWY_INLINE Vec get(Rows rows, int channel) {
  return hn::LoadU(Tag(), rows[channel]);
}

HWY_INLINE void put(Rows rows, int channel, Vec value) {
  hn::StoreU(value, Tag(), rows[channel]);
}

// The logarithm and the exponential below are continuous, and good to 2e-4.
using Bits = hn::RebindToSigned<Tag>;
inline constexpr int mantissa_bits = 23;
inline constexpr int bits_of_one = 127 << mantissa_bits;

/// Half the logarithm of 1 + 2 |x|, with the sign of x: linear near 0 and logarithmic beyond.
HWY_INLINE Vec squash(Vec x) {
  const auto bits =
      hn::BitCast(Bits(), hn::MulAdd(all(2), hn::Abs(x), all(1))) - hn::Set(Bits(), bits_of_one);
  // The bits of a float are its binary logarithm, but for a curve within each octave.
  const Vec linear = hn::ConvertTo(Tag(), bits) * all(1.0F / (1 << mantissa_bits));
  const Vec t = linear - hn::ConvertTo(Tag(), hn::ShiftRight<mantissa_bits>(bits));
  const Vec curve =
      hn::MulAdd(hn::MulAdd(all(0.0803073F), t, all(-0.2366934F)), t, all(0.4380733F));
  const Vec logarithm = hn::MulAdd(hn::NegMulAdd(t, t, t), curve, linear);
  return hn::CopySignToAbs(all(std::numbers::ln2_v<float> / 2) * logarithm, x);
}

HWY_INLINE Vec exp_of_minus(Vec x) {
  const Vec octaves =
      hn::Clamp(hn::NegMulAdd(all(std::numbers::log2e_v<float>), x, all(127)), all(87), all(167));
  const Vec t = octaves - hn::Floor(octaves);
  const Vec curve = hn::MulAdd(all(0.0791252F), t, all(0.3040715F));
  const Vec bits = hn::MulAdd(hn::MulSub(t, t, t), curve, octaves) * all(1 << mantissa_bits);
  return hn::BitCast(Tag(), hn::ConvertTo(Bits(), bits));
}

HWY_INLINE Vec sigmoid(Vec x) {
  return all(1) / (all(1) + exp_of_minus(x));
}

/// Squashes rows in place. In a loop of their own the logarithms overlap.
HWY_INLINE void squash_rows(Rows rows, int first, int end) {
  for (int row = first; row < end; ++row) {
    for (int i = 0; i < block; i += lanes) {
      put(rows.from(i), row, squash(get(rows.from(i), row)));
    }
  }
}

/// A group of a layer's outputs, for two vectors of samples.
template <int inputs, int outputs, bool rectified, int group>
HWY_INLINE void apply_group(const Layer& layer, int first, Rows in, Rows out) {
  std::array<Vec, group> low_sums;
  std::array<Vec, group> high_sums;
  for (int i = 0; i < group; ++i) {
    low_sums[i] = high_sums[i] = all(layer.bias[first + i]);
  }
  const float* weights = layer.weights + first;
  HWY_UNROLL(2)
  for (int input = 0; input < inputs; ++input, weights += outputs) {
    const Vec low = get(in, input);
    const Vec high = get(in.from(lanes), input);
    for (int i = 0; i < group; ++i) {
      low_sums[i] = hn::MulAdd(all(weights[i]), low, low_sums[i]);
      high_sums[i] = hn::MulAdd(all(weights[i]), high, high_sums[i]);
    }
  }
  for (int i = 0; i < group; ++i) {
    put(out, first + i, rectified ? hn::Max(low_sums[i], all(0)) : low_sums[i]);
    put(out.from(lanes), first + i, rectified ? hn::Max(high_sums[i], all(0)) : high_sums[i]);
  }
}

/// Six outputs at a time fill the registers, and keep both multipliers busy.
template <int inputs, int outputs, bool rectified>
HWY_INLINE void apply(const Layer& layer, Rows in, Rows out) {
  constexpr int rest = outputs % 6 == 2 ? 8 : outputs % 6;
  for (int i = 0; i < block; i += 2 * lanes) {
    int first = 0;
    for (; first < outputs - rest; first += 6) {
      apply_group<inputs, outputs, rectified, 6>(layer, first, in.from(i), out.from(i));
    }
    for (constexpr int group = std::clamp(rest, 1, 4); first < outputs; first += group) {
      apply_group<inputs, outputs, rectified, group>(layer, first, in.from(i), out.from(i));
    }
  }
  static_assert(rest <= 4 || rest == 8);
}

}  // namespace orisco::vessel::readout::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
