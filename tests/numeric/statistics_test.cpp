#include "orisco/numeric/statistics.h"

#include <random>

#include <gtest/gtest.h>

namespace orisco {
namespace {

void expect_quantiles_of_sorting(const std::vector<float>& values) {
  std::vector<float> sorted = values;
  std::ranges::sort(sorted);
  for (const double share : {0.0, 0.001, 0.03, 0.5, 0.9, 0.999, 1.0}) {
    const auto rank = static_cast<std::size_t>(share * static_cast<double>(values.size() - 1));
    EXPECT_EQ(quantile(values, share), sorted[rank]) << share << " of " << values.size();
  }
}

TEST(Quantile, IsThatOfSortingWhateverTheOrderAndTheTies) {
  std::mt19937 random(1);
  for (const std::size_t count : {1, 100, 81'920}) {
    std::vector<float> values(count);
    std::ranges::generate(values, [&] { return std::normal_distribution<float>()(random); });
    expect_quantiles_of_sorting(values);
    std::ranges::transform(values, values.begin(), [](float value) { return std::round(value); });
    expect_quantiles_of_sorting(values);
    // An even sample of the longest meets only these.
    for (std::size_t i = 0; i < count; i += 20) {
      values[i] = 1000;
    }
    expect_quantiles_of_sorting(values);
  }
  EXPECT_EQ(quantile({}, 0.5), 0);
}

}  // namespace
}  // namespace orisco
