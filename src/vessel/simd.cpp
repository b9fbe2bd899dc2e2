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

HWY_INLINE void consider(const Steered& steered, Best& best) {
  const Vec flatness =
      hn::Sqrt(hn::MulAdd(steered.cosine, steered.cosine, hn::Mul(steered.sine, steered.sine)));
  const Vec strength = hn::Sub(steered.line, flatness);
  best.direction =
      hn::IfThenElse(hn::Gt(strength, best.strength), best.next_direction, best.direction);
  best.strength = hn::Max(strength, best.strength);
  best.next_direction = hn::Add(best.next_direction, hn::Set(Tag(), 1.0F));
}

void find_tubes(const Steering& steering, const float* responses, Tubes& tubes) {
  const Tag d;
  const float* const end = steering.weights.data() + steering.weights.size();
  for (std::size_t lane = 0; lane < tile_depth; lane += hn::Lanes(d)) {
    Best best{hn::Set(d, std::numeric_limits<float>::lowest()), hn::Zero(d), hn::Zero(d)};
    for (const float* weights = steering.weights.data(); weights != end;) {
      const float* response = responses + lane;
      const Steered even = steer(steering.class_sizes[0], weights, response);
      const Steered odd_xy = steer(steering.class_sizes[1], weights, response);
      const Steered odd_xz = steer(steering.class_sizes[2], weights, response);
      const Steered odd_yz = steer(steering.class_sizes[3], weights, response);
      consider(add(add(even, odd_xy), add(odd_xz, odd_yz)), best);
      consider(subtract(subtract(even, odd_xy), subtract(odd_xz, odd_yz)), best);
      consider(add(subtract(even, odd_xy), subtract(odd_xz, odd_yz)), best);
      consider(subtract(add(even, odd_xy), add(odd_xz, odd_yz)), best);
    }
    hn::StoreU(best.strength, d, &tubes.strength[lane]);
    hn::StoreU(best.direction, d, &tubes.direction[lane]);
  }
}

}  // namespace
}  // namespace orisco::vessel::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::vessel::simd {

HWY_EXPORT(find_tubes);

void find_tubes(const Steering& steering, const float* responses, Tubes& tubes) {
  HWY_DYNAMIC_DISPATCH(find_tubes)(steering, responses, tubes);
}

}  // namespace orisco::vessel::simd
#endif
