#include "orisco/vessel/simd.h"

#include <algorithm>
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
using engine::tile_lanes;
using Tag = hn::CappedTag<float, tile_lanes>;
using Vec = hn::Vec<Tag>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));
/// Vectors that are steered side by side share the loading of the weights, and hide the latency.
constexpr int side_by_side = std::min(tile_lanes / lanes, 2);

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

/// The share of the next `count` harmonics, of which the first are `zonal`. Advances both pointers
/// past them.
HWY_INLINE std::array<Steered, side_by_side> steer(int count, const float*& weights,
                                                   const float*& responses, int zonal = 0) {
  const Tag d;
  std::array<Steered, side_by_side> sums;
  sums.fill({hn::Zero(d), hn::Zero(d), hn::Zero(d)});
  HWY_UNROLL(10)
  for (int i = 0; i < count; ++i, weights += 3, responses += tile_lanes) {
    for (std::ptrdiff_t v = 0; v < side_by_side; ++v) {
      const Vec response = hn::Load(d, responses + v * lanes);
      sums[v].line = hn::MulAdd(hn::Set(d, weights[0]), response, sums[v].line);
      if (i > 0 || zonal == 0) {
        sums[v].cosine = hn::MulAdd(hn::Set(d, weights[1]), response, sums[v].cosine);
      }
      if (i >= zonal) {
        sums[v].sine = hn::MulAdd(hn::Set(d, weights[2]), response, sums[v].sine);
      }
    }
  }
  return sums;
}

/// One direction, but for the root of its flatness.
struct Candidate {
  Vec line;
  Vec square;
};

HWY_INLINE Candidate candidate_of(const Steered& steered) {
  const Vec tiny = hn::Set(Tag(), std::numeric_limits<float>::min());
  return {steered.line,
          hn::MulAdd(steered.cosine, steered.cosine, hn::MulAdd(steered.sine, steered.sine, tiny))};
}

HWY_INLINE Vec root(Vec square) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  // Good to 14 bits. A true root would take as long as all the rest.
  return hn::Mul(square, hn::ApproximateReciprocalSqrt(square));
#else
  return hn::Sqrt(square);
#endif
}

struct BestTube {
  HWY_INLINE void consider(const Candidate& next) {
    strength = hn::Max(strength, next.line - root(next.square));
  }

  Vec strength;
};

struct BestDirection {
  HWY_INLINE void consider(const Candidate& next) {
    const Vec next_strength = next.line - root(next.square);
    direction = hn::IfThenElse(hn::Gt(next_strength, strength), next_direction, direction);
    next_direction = next_direction + hn::Set(Tag(), 1.0F);
    strength = hn::Max(next_strength, strength);
  }

  Vec strength;
  Vec direction;
  Vec next_direction;
};

struct BestLines {
  HWY_INLINE void consider(const Candidate& next) {
    const Vec flatness = root(next.square);
    bright = hn::Max(bright, next.line - flatness);
    minus_dark = hn::Min(minus_dark, next.line + flatness);
    line = hn::Max(line, next.line);
  }

  Vec bright;
  Vec minus_dark;
  Vec line;
};

/// Roots are slow, and have a unit of their own. So those of one direction and its mirror images
/// are taken between the sums of the next.
template <typename Best>
HWY_INLINE std::array<Best, side_by_side> search(const Best& start, const Steering& steering,
                                                 const Steering::Classes classes,
                                                 const float* responses) {
  std::array<Best, side_by_side> bests;
  bests.fill(start);
  std::array<std::array<Candidate, 4>, side_by_side> waiting;
  const auto consider = [&](int image) HWY_ATTR {
    for (int v = 0; v < side_by_side; ++v) {
      bests[v].consider(waiting[v][image]);
    }
  };
  const float* weights = steering.weights.data();
  const auto steer_next = [&](const auto& meanwhile) HWY_ATTR {
    const float* response = responses;
    meanwhile(0);
    const auto even = steer(classes.sizes[0], weights, response, classes.zonal);
    meanwhile(1);
    const auto odd_xy = steer(classes.sizes[1], weights, response);
    std::array<Steered, side_by_side> plus;
    std::array<Steered, side_by_side> minus;
    for (int v = 0; v < side_by_side; ++v) {
      plus[v] = add(even[v], odd_xy[v]);
      minus[v] = subtract(even[v], odd_xy[v]);
    }
    meanwhile(2);
    const auto odd_xz = steer(classes.sizes[2], weights, response);
    meanwhile(3);
    const auto odd_yz = steer(classes.sizes[3], weights, response);
    HWY_UNROLL(2)
    for (int v = 0; v < side_by_side; ++v) {
      const Steered sum = add(odd_xz[v], odd_yz[v]);
      const Steered difference = subtract(odd_xz[v], odd_yz[v]);
      waiting[v] = {candidate_of(add(plus[v], sum)), candidate_of(subtract(minus[v], difference)),
                    candidate_of(add(minus[v], difference)), candidate_of(subtract(plus[v], sum))};
    }
    HWY_FENCE;  // Keeps the compiler from undoing that order.
  };
  steer_next([](int /*image*/) {});
  const float* const end = steering.weights.data() + steering.weights.size();
  while (weights != end) {
    steer_next(consider);
  }
  for (int image = 0; image < 4; ++image) {
    consider(image);
  }
  return bests;
}

/// Calls take(best, its first lane) for each vector of the responses.
template <typename Best, typename Take>
HWY_INLINE void search_all(const Best& start, const Steering& steering, const float* responses,
                           const Take& take) {
  // With sizes that it knows, the compiler unrolls the loops; GCC only if they go by value.
  constexpr Steering::Classes degree_6{{10, 6, 6, 6}, 4};
  constexpr Steering::Classes degree_2{{3, 1, 1, 1}, 2};
  const Steering::Classes& classes = steering.classes;
  for (int lane = 0; lane < tile_lanes;) {
    const float* first = responses + lane;
    for (const Best& best :
         classes.zonal == degree_6.zonal   ? search(start, steering, degree_6, first)
         : classes.zonal == degree_2.zonal ? search(start, steering, degree_2, first)
                                           : search(start, steering, classes, first)) {
      take(best, lane);
      lane += lanes;
    }
  }
}

HWY_INLINE void store_channels(std::initializer_list<Vec> values, float unit, float* channels) {
  for (const Vec& value : values) {
    hn::Store(value * hn::Set(Tag(), unit), Tag(), channels);
    channels += tile_lanes;
  }
}

HWY_FLATTEN void find_tubes(const Steering& steering, const float* responses, float unit,
                            float* strengths, float* directions) {
  const Tag d;
  const Vec lowest = hn::Set(d, std::numeric_limits<float>::lowest());
  if (directions == nullptr) {
    search_all(BestTube{lowest}, steering, responses, [&](const BestTube& best, int lane) HWY_ATTR {
      store_channels({best.strength}, unit, strengths + lane);
    });
  } else {
    search_all(BestDirection{lowest, hn::Zero(d), hn::Zero(d)}, steering, responses,
               [&](const BestDirection& best, int lane) HWY_ATTR {
                 store_channels({best.strength}, unit, strengths + lane);
                 hn::Store(best.direction, d, directions + lane);
               });
  }
}

HWY_FLATTEN void find_lines(const Steering& steering, const float* responses, float unit,
                            float* channels) {
  const Vec lowest = hn::Set(Tag(), std::numeric_limits<float>::lowest());
  search_all(
      BestLines{lowest, hn::Neg(lowest), lowest}, steering, responses,
      [&](const BestLines& best, int lane) HWY_ATTR {
        store_channels({best.bright, hn::Neg(best.minus_dark), best.line}, unit, channels + lane);
      });
}

void find_norms(const Norms& norms, const float* responses, float unit, float* channels) {
  const Tag d;
  using Lanes = std::array<Vec, tile_lanes / lanes>;
  const auto response = [&](std::ptrdiff_t harmonic, std::size_t v) HWY_ATTR {
    return hn::Load(d, responses + harmonic * tile_lanes + v * lanes);
  };
  // Folds a group by add_term(a member's place in it, its response, the sum so far).
  const auto sum_of = [&](int group, const auto& add_term) HWY_ATTR {
    Lanes sums;
    sums.fill(hn::Zero(d));
    for (std::size_t i = 0; const int member : norms.members[group]) {
      for (std::size_t v = 0; v < sums.size(); ++v) {
        sums[v] = add_term(i, response(member, v), sums[v]);
      }
      ++i;
    }
    return sums;
  };
  const auto squares = [](std::size_t /*i*/, Vec x, Vec sum)
                           HWY_ATTR { return hn::MulAdd(x, x, sum); };
  const std::array energies{sum_of(0, squares), sum_of(1, squares), sum_of(2, squares)};
  const auto energy = [&](int group, std::size_t v)
                          HWY_ATTR { return energies[group][v] * hn::Set(d, norms.scales[group]); };
  const auto store = [&](const auto& value_of) HWY_ATTR {
    for (std::size_t v = 0; v < tile_lanes / lanes; ++v, channels += lanes) {
      hn::Store(value_of(v) * hn::Set(d, unit), d, channels);
    }
  };
  store([&](std::size_t v) HWY_ATTR { return hn::Sqrt(energy(0, v)); });
  store([&](std::size_t v) HWY_ATTR { return hn::Sqrt(energy(1, v)); });
  store([&](std::size_t v) HWY_ATTR {
    return hn::Sqrt(hn::MulAdd(response(0, v), response(0, v), energy(0, v) + energy(1, v)));
  });
  if (!norms.members[2].empty()) {
    store([&](std::size_t v) HWY_ATTR { return hn::Sqrt(energy(2, v)); });
  }
  if (!norms.axial.empty()) {
    const Lanes axial = sum_of(1, [&](std::size_t i, Vec x, Vec sum) HWY_ATTR {
      return hn::MulAdd(hn::Set(d, norms.axial[i]), x, sum);
    });
    store([&](std::size_t v) HWY_ATTR { return axial[v]; });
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
