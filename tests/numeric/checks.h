#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <stdexcept>
#include <vector>

#include <gmock/gmock.h>

#include "orisco/numeric/vector3.h"

/// The expression throws std::invalid_argument, with these words in its message.
#define EXPECT_REFUSED(expression, words) \
  EXPECT_THAT(orisco::test::refusal([&] { (void)(expression); }), testing::HasSubstr(words))

namespace orisco::test {

template <typename Call>
std::string refusal(const Call& call) {
  try {
    call();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "accepted";
}

/// Seeded inputs for property tests.
class Draw {
 public:
  double real(double from, double to) { return std::uniform_real_distribution(from, to)(engine_); }
  int whole(int from, int to) { return std::uniform_int_distribution(from, to)(engine_); }
  Vector3 unit() { return normalized({real(-1, 1), real(-1, 1), real(-1, 1)}); }

 private:
  std::mt19937 engine_{2015};
};

/// The largest difference, relative to the largest expected value. Infinite for a NaN or for
/// unequal sizes.
inline double relative_error(const std::vector<double>& actual,
                             const std::vector<double>& expected) {
  if (actual.size() != expected.size()) {
    return HUGE_VAL;
  }
  double error = 0;
  double largest = 0;
  for (std::size_t i = 0; i < expected.size(); ++i) {
    const double difference = std::abs(actual[i] - expected[i]);
    error = std::isnan(difference) ? HUGE_VAL : std::max(error, difference);
    largest = std::max(largest, std::abs(expected[i]));
  }
  return error == 0 ? 0 : error / largest;
}

}  // namespace orisco::test
