// The parts that the model is built from. Highway includes this once for each vector unit.
#if defined(ORISCO_VESSEL_READOUT_LAYERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ORISCO_VESSEL_READOUT_LAYERS_INL_H
#undef ORISCO_VESSEL_READOUT_LAYERS_INL_H
#else
#define ORISCO_VESSEL_READOUT_LAYERS_INL_H
#endif

#include <bit>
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
  // Adding this rounds to a whole number, and leaves it in the low bits as the exponent of a float.
  const Vec rounder = all((3 << (mantissa_bits - 1)) + 127);
  const Vec octaves =
      hn::Clamp(hn::NegMulAdd(all(std::numbers::log2e_v<float>), x, all(-0.5F)), all(-40), all(40));
  const Vec rounded = octaves + rounder;
  const Vec t = octaves - (rounded - rounder);
  const Vec within_octave =
      hn::MulAdd(hn::MulAdd(hn::MulAdd(all(0.0791252F), t, all(0.3436341F)), t, all(0.9802187F)), t,
                 all(1.4140915F));
  return within_octave *
         hn::BitCast(Tag(), hn::ShiftLeft<mantissa_bits>(hn::BitCast(Bits(), rounded)));
}

HWY_INLINE Vec sigmoid(Vec x) {
  return all(1) / (all(1) + exp_of_minus(x));
}

/// Applies a function to rows in place. In a loop of their own, its long chains of steps overlap.
template <Vec (*function)(Vec)>
HWY_INLINE void map_rows(Rows rows, int first, int end) {
  for (int row = first; row < end; ++row) {
    for (int i = 0; i < block; i += lanes) {
      put(rows.from(i), row, function(get(rows.from(i), row)));
    }
  }
}

/// Layers work on two vectors of samples at a time.
inline constexpr int pair = 2 * lanes;

/// So many outputs at a time fill the registers, and keep both multipliers busy.
inline constexpr int largest_group = lanes == block / 2 ? 12 : 6;

/// Calls take(output, its two vectors) for a group of a layer's outputs, from some of its inputs.
template <int group, int outputs, typename Inputs, typename Take>
HWY_INLINE void sum_group(const Layer& layer, int first, Rows in, const Inputs& inputs,
                          const Take& take) {
  std::array<Vec, group> low_sums;
  std::array<Vec, group> high_sums;
  HWY_UNROLL(12)
  for (int i = 0; i < group; ++i) {
    low_sums[i] = high_sums[i] = all(layer.bias[first + i]);
  }
  inputs([&](int input) HWY_ATTR {
    const float* weights = layer.weights + first + std::ptrdiff_t{input} * outputs;
    const Vec low = get(in, input);
    const Vec high = get(in.from(lanes), input);
    HWY_UNROLL(12)
    for (int i = 0; i < group; ++i) {
      low_sums[i] = hn::MulAdd(all(weights[i]), low, low_sums[i]);
      high_sums[i] = hn::MulAdd(all(weights[i]), high, high_sums[i]);
    }
  });
  HWY_UNROLL(12)
  for (int i = 0; i < group; ++i) {
    take(first + i, low_sums[i], high_sums[i]);
  }
}

template <int outputs, typename Inputs, typename Take>
HWY_INLINE void sum_layer(const Layer& layer, Rows in, const Inputs& inputs, const Take& take) {
  constexpr int rest = outputs % largest_group;
  for (int first = 0; first < outputs - rest; first += largest_group) {
    sum_group<largest_group, outputs>(layer, first, in, inputs, take);
  }
  if constexpr (rest > 0) {
    sum_group<rest, outputs>(layer, outputs - rest, in, inputs, take);
  }
}

template <int count>
struct AllInputs {
  HWY_INLINE void operator()(const auto& visit) const {
    for (int input = 0; input < count; ++input) {
      visit(input);
    }
  }
};

/// Those whose bits are set.
struct SomeInputs {
  HWY_INLINE void operator()(const auto& visit) const {
    for (std::uint64_t rest = bits; rest != 0; rest &= rest - 1) {
      visit(std::countr_zero(rest));
    }
  }

  std::uint64_t bits = 0;
};

struct Linear {
  HWY_INLINE Vec operator()(Vec x) const { return x; }
};

struct Rectified {
  HWY_INLINE Vec operator()(Vec x) const { return hn::Max(x, all(0)); }
};

template <typename Activation>
struct Store {
  HWY_INLINE void operator()(int output, Vec low, Vec high) const {
    put(out, output, Activation()(low));
    put(out.from(lanes), output, Activation()(high));
  }

  Rows out;
};

template <int inputs, int outputs, typename Activation>
HWY_INLINE void apply(const Layer& layer, Rows in, Rows out) {
  for (int i = 0; i < block; i += pair) {
    sum_layer<outputs>(layer, in.from(i), AllInputs<inputs>(), Store<Activation>{out.from(i)});
  }
}

/// A rectified layer, and the next. Neighbours are much alike, so about a quarter of the hidden
/// units are 0 for all of them, and the second layer passes over those.
template <int inputs, int hidden, int outputs, typename Activation>
HWY_INLINE void apply(const Layer& first, const Layer& second, Rows in, Rows out) {
  static_assert(hidden <= 64);
  Block<hidden> memory;
  for (int i = 0; i < block; i += pair) {
    SomeInputs active;
    const auto keep = [&](int unit, Vec low, Vec high) HWY_ATTR {
      Store<Rectified>{memory.rows()}(unit, low, high);
      const bool is_active = !hn::AllFalse(Tag(), hn::Max(low, high) > all(0));
      active.bits |= std::uint64_t{is_active} << unit;
    };
    sum_layer<hidden>(first, in.from(i), AllInputs<inputs>(), keep);
    sum_layer<outputs>(second, memory.rows(), active, Store<Activation>{out.from(i)});
  }
}

}  // namespace orisco::vessel::readout::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
