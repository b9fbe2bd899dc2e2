#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

namespace orisco {

inline double median(std::array<double, 3> values) {
  std::ranges::sort(values);
  return values[1];
}

inline std::vector<float> joined(const std::vector<std::vector<float>>& lists) {
  std::vector<float> all;
  all.reserve(std::transform_reduce(lists.begin(), lists.end(), std::size_t{0}, std::plus(),
                                    std::ranges::size));
  for (const std::vector<float>& list : lists) {
    all.insert(all.end(), list.begin(), list.end());
  }
  return all;
}

/// The value that this share of the values lies below; 0 if there are none. Reorders them.
inline double quantile_in_place(std::span<float> values, double share) {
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

inline double quantile(std::vector<float> values, double share) {
  return quantile_in_place(values, share);
}

/// The standard deviation of Gaussian noise around 0, from the median magnitude. Values that are
/// zero but for rounding come from padding and other flat parts, and do not count.
inline double robust_deviation(std::vector<float> values) {
  constexpr double per_median_magnitude = 1.4826;
  std::ranges::transform(values, values.begin(), [](float v) { return v < 0 ? -v : v; });
  const double flat = 1e-5 * quantile_in_place(values, 0.999);
  std::erase_if(values, [=](float v) { return v <= flat; });
  return per_median_magnitude * quantile_in_place(values, 0.5);
}

}  // namespace orisco
