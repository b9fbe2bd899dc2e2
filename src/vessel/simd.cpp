#include "orisco/vessel/simd.h"

#include <limits>

// Highway compiles this file once for each vector unit.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "orisco/vessel/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orisco::vessel::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using engine::tile_depth;
using Tag = hn::CappedTag<float, tile_depth>;
using Vec = hn::Vec<Tag>;

struct Steered {
  Vec line;
  Vec cosine;
  Vec sine;
};

HWY_INLINE Steered add(const Steered& a, const Steered& b) {
  return {hn::Add(a.line, b.line), hn::Add(a.cosine, b.cosine), hn::Add(a.sine, b.sine)};
}

HWY_INLINE Steered subtract(const Steered& a, const Steered& b) {
  return {hn::Sub(a.line, b.line), hn::Sub(a.cosine, b.cosine), hn::Sub(a.sine, b.sine)};
}

/// The share of the next `count` harmonics. Advances both pointers past them.
HWY_INLINE Steered steer(int count, const float*& weights, const float*& responses) {
  const Tag d;
  Steered sum{hn::Zero(d), hn::Zero(d), hn::Zero(d)};
  HWY_UNROLL(10)
  for (int i = 0; i < count; ++i, weights += 3, responses += tile_depth) {
    const Vec response = hn::Load(d, responses);
    sum.line = hn::MulAdd(hn::Set(d, weights[0]), response, sum.line);
    sum.cosine = hn::MulAdd(hn::Set(d, weights[1]), response, sum.cosine);
    sum.sine = hn::MulAdd(hn::Set(d, weights[2]), response, sum.sine);
  }
  return sum;
}

struct Best {
  Vec strength;
  Vec direction;
  Vec next_direction;
};

HWY_INLINE Vec magnitude(Vec a, Vec b) {
  const Vec tiny = hn::Set(Tag(), std::numeric_limits<float>::min());
  const Vec square = hn::MulAdd(a, a, hn::MulAdd(b, b, tiny));
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  // Good to 14 bits. A true root would take as long as all the rest.
  return hn::Mul(square, hn::ApproximateReciprocalSqrt(square));
#else
  return hn::Sqrt(square);
#endif
}

template <bool with_direction>
HWY_INLINE void consider(const Steered& steered, Best& best) {
  const Vec strength = hn::Sub(steered.line, magnitude(steered.cosine, steered.sine));
  if constexpr (with_direction) {
    best.direction =
        hn::IfThenElse(hn::Gt(strength, best.strength), best.next_direction, best.direction);
    best.next_direction = hn::Add(best.next_direction, hn::Set(Tag(), 1.0F));
  }
  best.strength = hn::Max(strength, best.strength);
}

template <bool with_direction>
HWY_INLINE Best search(const Steering& steering, const std::array<int, 4>& class_sizes,
                       const float* responses) {
  const Tag d;
  const float* const end = steering.weights.data() + steering.weights.size();
  Best best{hn::Set(d, std::numeric_limits<float>::lowest()), hn::Zero(d), hn::Zero(d)};
  for (const float* weights = steering.weights.data(); weights != end;) {
    const float* response = responses;
    const Steered even = steer(class_sizes[0], weights, response);
    const Steered odd_xy = steer(class_sizes[1], weights, response);
    const Steered odd_xz = steer(class_sizes[2], weights, response);
    const Steered odd_yz = steer(class_sizes[3], weights, response);
    consider<with_direction>(add(add(even, odd_xy), add(odd_xz, odd_yz)), best);
    consider<with_direction>(subtract(subtract(even, odd_xy), subtract(odd_xz, odd_yz)), best);
    consider<with_direction>(add(subtract(even, odd_xy), subtract(odd_xz, odd_yz)), best);
    consider<with_direction>(subtract(add(even, odd_xy), add(odd_xz, odd_yz)), best);
  }
  return best;
}

void find_tubes(const Steering& steering, const float* responses, float unit, float* strengths,
                float* directions) {
  const Tag d;
  // With sizes that it knows, the compiler unrolls the loops.
  constexpr std::array<int, 4> degree_6{10, 6, 6, 6};
  const bool is_degree_6 = steering.class_sizes[0] == degree_6[0];
  for (std::size_t lane = 0; lane < tile_depth; lane += hn::Lanes(d)) {
    const float* first = responses + lane;
    const Best best = directions != nullptr ? search<true>(steering, steering.class_sizes, first)
                      : is_degree_6         ? search<false>(steering, degree_6, first)
                                            : search<false>(steering, steering.class_sizes, first);
    hn::Store(hn::Mul(best.strength, hn::Set(d, unit)), d, strengths + lane);
    if (directions != nullptr) {
      hn::Store(best.direction, d, directions + lane);
    }
  }
}

}  // namespace
}  // namespace orisco::vessel::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::vessel::simd {

HWY_EXPORT(find_tubes);

void find_tubes(const Steering& steering, const float* responses, float unit, float* strengths,
                float* directions) {
  HWY_DYNAMIC_DISPATCH(find_tubes)(steering, responses, unit, strengths, directions);
}

}  // namespace orisco::vessel::simd
#endif
