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
double quantile_in_place(std::span<float> values, double share);

/// The same value. Of many, it copies only the few near the result.
double quantile(std::span<const float> values, double share);

/// The standard deviation of Gaussian noise around 0, from the median magnitude. Values that are
/// zero but for rounding come from padding and other flat parts, and do not count.
double robust_deviation(std::vector<float> values);

}  // namespace orisco
