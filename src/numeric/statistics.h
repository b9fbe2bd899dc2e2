#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <vector>

namespace orisco {

inline double median(std::array<double, 3> values) {
  std::ranges::sort(values);
  return values[1];
}

inline std::vector<float> joined(const std::vector<std::vector<float>>& lists) {
  std::vector<float> all;
  for (const std::vector<float>& list : lists) {
    all.insert(all.end(), list.begin(), list.end());
  }
  return all;
}

/// The value that this share of the values lies below; 0 if there are none.
inline double quantile(std::vector<float> values, double share) {
  if (values.empty()) {
    return 0;
  }
  const auto place =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  if (share > 0.99) {
    // For so few values a heap is several times faster.
    const auto largest = std::make_reverse_iterator(place);
    std::partial_sort(values.rbegin(), largest, values.rend(), std::greater());
  } else {
    std::nth_element(values.begin(), place, values.end());
  }
  return *place;
}

/// The standard deviation of Gaussian noise around 0, from the median magnitude. Values that are
/// zero but for rounding come from padding and other flat parts, and do not count.
inline double robust_deviation(std::vector<float> values) {
  constexpr double per_median_magnitude = 1.4826;
  std::ranges::transform(values, values.begin(), [](float v) { return v < 0 ? -v : v; });
  std::erase_if(values, [flat = 1e-5 * quantile(values, 0.999)](float v) { return v <= flat; });
  return per_median_magnitude * quantile(std::move(values), 0.5);
}

}  // namespace orisco
