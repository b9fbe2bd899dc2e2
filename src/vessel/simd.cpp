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

struct BestTube {
  HWY_INLINE void consider(const Steered& steered) {
    strength = hn::Max(strength, steered.line - magnitude(steered.cosine, steered.sine));
  }

  Vec strength;
};

struct BestDirection {
  HWY_INLINE void consider(const Steered& steered) {
    const Vec next_strength = steered.line - magnitude(steered.cosine, steered.sine);
    direction = hn::IfThenElse(hn::Gt(next_strength, strength), next_direction, direction);
    next_direction = next_direction + hn::Set(Tag(), 1.0F);
    strength = hn::Max(next_strength, strength);
  }

  Vec strength;
  Vec direction;
  Vec next_direction;
};

struct BestLines {
  HWY_INLINE void consider(const Steered& steered) {
    const Vec flatness = magnitude(steered.cosine, steered.sine);
    bright = hn::Max(bright, steered.line - flatness);
    minus_dark = hn::Min(minus_dark, steered.line + flatness);
    line = hn::Max(line, steered.line);
  }

  Vec bright;
  Vec minus_dark;
  Vec line;
};

template <typename Best>
HWY_INLINE Best search(Best best, const Steering& steering, const std::array<int, 4>& class_sizes,
                       const float* responses) {
  const float* const end = steering.weights.data() + steering.weights.size();
  for (const float* weights = steering.weights.data(); weights != end;) {
    const float* response = responses;
    const Steered even = steer(class_sizes[0], weights, response);
    const Steered odd_xy = steer(class_sizes[1], weights, response);
    const Steered odd_xz = steer(class_sizes[2], weights, response);
    const Steered odd_yz = steer(class_sizes[3], weights, response);
    best.consider(add(add(even, odd_xy), add(odd_xz, odd_yz)));
    best.consider(subtract(subtract(even, odd_xy), subtract(odd_xz, odd_yz)));
    best.consider(add(subtract(even, odd_xy), subtract(odd_xz, odd_yz)));
    best.consider(subtract(add(even, odd_xy), add(odd_xz, odd_yz)));
  }
  return best;
}

template <typename Best>
HWY_INLINE Best search(Best start, const Steering& steering, const float* responses) {
  // With sizes that it knows, the compiler unrolls the loops.
  constexpr std::array<int, 4> degree_6{10, 6, 6, 6};
  constexpr std::array<int, 4> degree_2{3, 1, 1, 1};
  switch (steering.class_sizes[0]) {
    case degree_6[0]:
      return search(start, steering, degree_6, responses);
    case degree_2[0]:
      return search(start, steering, degree_2, responses);
    default:
      return search(start, steering, steering.class_sizes, responses);
  }
}

void find_tubes(const Steering& steering, const float* responses, float unit, float* strengths,
                float* directions) {
  const Tag d;
  const Vec lowest = hn::Set(d, std::numeric_limits<float>::lowest());
  for (std::size_t lane = 0; lane < tile_depth; lane += hn::Lanes(d)) {
    if (directions == nullptr) {
      const BestTube best = search(BestTube{lowest}, steering, responses + lane);
      hn::Store(best.strength * hn::Set(d, unit), d, strengths + lane);
    } else {
      const BestDirection best =
          search(BestDirection{lowest, hn::Zero(d), hn::Zero(d)}, steering, responses + lane);
      hn::Store(best.strength * hn::Set(d, unit), d, strengths + lane);
      hn::Store(best.direction, d, directions + lane);
    }
  }
}

HWY_INLINE void store_channels(std::initializer_list<Vec> values, float unit, float* channels) {
  for (const Vec& value : values) {
    hn::Store(value * hn::Set(Tag(), unit), Tag(), channels);
    channels += tile_depth;
  }
}

void find_lines(const Steering& steering, const float* responses, float unit, float* channels) {
  const Tag d;
  const Vec lowest = hn::Set(d, std::numeric_limits<float>::lowest());
  for (std::size_t lane = 0; lane < tile_depth; lane += hn::Lanes(d)) {
    const BestLines best =
        search(BestLines{lowest, hn::Neg(lowest), lowest}, steering, responses + lane);
    store_channels({best.bright, hn::Neg(best.minus_dark), best.line}, unit, channels + lane);
  }
}

void find_norms(const Norms& norms, const float* responses, float unit, float* channels) {
  const Tag d;
  for (std::size_t lane = 0; lane < tile_depth; lane += hn::Lanes(d)) {
    const auto response = [&](std::size_t harmonic) HWY_ATTR {
      return hn::Load(d, responses + harmonic * tile_depth + lane);
    };
    const auto energy = [&](int group) HWY_ATTR {
      Vec sum = hn::Zero(d);
      for (const int member : norms.members[group]) {
        sum = hn::MulAdd(response(member), response(member), sum);
      }
      return sum * hn::Set(d, norms.scales[group]);
    };
    Vec axial = hn::Zero(d);
    for (std::size_t i = 0; i < norms.axial.size(); ++i) {
      axial = hn::MulAdd(hn::Set(d, norms.axial[i]), response(norms.members[1][i]), axial);
    }
    const Vec first = energy(0);
    const Vec second = energy(1);
    const Vec higher = hn::Sqrt(energy(2));
    store_channels({hn::Sqrt(first), hn::Sqrt(second), higher, axial,
                    hn::Sqrt(hn::MulAdd(response(0), response(0), first + second)),
                    norms.members[2].empty() ? hn::Sqrt(second) : higher},
                   unit, channels + lane);
  }
}

}  // namespace
}  // namespace orisco::vessel::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::vessel::simd {

HWY_EXPORT(find_tubes);
HWY_EXPORT(find_lines);
HWY_EXPORT(find_norms);

void find_lines(const Steering& steering, const float* responses, float unit, float* channels) {
  HWY_DYNAMIC_DISPATCH(find_lines)(steering, responses, unit, channels);
}

void find_norms(const Norms& norms, const float* responses, float unit, float* channels) {
  HWY_DYNAMIC_DISPATCH(find_norms)(norms, responses, unit, channels);
}

void find_tubes(const Steering& steering, const float* responses, float unit, float* strengths,
                float* directions) {
  HWY_DYNAMIC_DISPATCH(find_tubes)(steering, responses, unit, strengths, directions);
}

}  // namespace orisco::vessel::simd
#endif
