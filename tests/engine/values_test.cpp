#include <cmath>

#include <gtest/gtest.h>

#include "orisco/engine/values_simd.h"
#include "support/vector_units.h"

namespace orisco::engine {
namespace {

TEST(Values, AreRescaledAndCountedIfFiniteOnEveryVectorUnit) {
  test::on_each_vector_unit([&] {
    std::vector<float> values(37, 5);
    values[2] = values[35] = HUGE_VALF;
    values[17] = NAN;
    values[3] = values[36] = -3e38F;
    EXPECT_EQ(simd::count_finite(values), 34);
    simd::rescale(values, 1, 2, 100);
    EXPECT_EQ(std::ranges::count(values, 8), 32);
    EXPECT_EQ(std::ranges::count(values, -100), 2);
    EXPECT_TRUE(std::isnan(values[2]) && std::isnan(values[17]) && std::isnan(values[35]));
  });
}

TEST(Values, TellTheirRangeAndWhichArePositiveOnEveryVectorUnit) {
  test::on_each_vector_unit([] {
    std::vector<float> values(61, 0);
    values[0] = values[20] = values[59] = 2;
    values[21] = -7;
    values[29] = 9;
    EXPECT_EQ(simd::finite_bits_above(0, values), 1ULL | 1ULL << 20U | 1ULL << 29U | 1ULL << 59U);
    const simd::Range range = simd::widen({-1, 1}, {values.data(), 30}, 2, 22);
    EXPECT_EQ(range.low, -7);
    EXPECT_EQ(range.high, 2);
  });
}

}  // namespace
}  // namespace orisco::engine
