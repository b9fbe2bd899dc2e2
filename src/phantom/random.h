#pragma once

#include <cstdint>

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_real_distribution.hpp>

#include "orisco/numeric/vector3.h"

namespace orisco::phantom {

/// Seeded random numbers. Boost's distributions, unlike the standard's, are the same everywhere.
class Random {
 public:
  /// Different streams of one seed are independent.
  explicit Random(std::uint32_t seed, std::uint32_t stream = 0)
      : generator_(std::uint64_t{stream} << 32U | seed) {}

  double uniform(double from, double to) {
    return from + (to - from) * boost::random::uniform_real_distribution<double>()(generator_);
  }

  double normal() { return boost::random::normal_distribution<double>()(generator_); }

  Vector3 direction() { return normalized({normal(), normal(), normal()}); }

  /// A point in the box from the origin to `extent`.
  Vector3 point(const Vector3& extent) {
    return {uniform(0, extent.x), uniform(0, extent.y), uniform(0, extent.z)};
  }

 private:
  boost::random::mt19937_64 generator_;
};

}  // namespace orisco::phantom
