#pragma once

#include <algorithm>
#include <array>

namespace orisco {

inline double median(std::array<double, 3> values) {
  std::ranges::sort(values);
  return values[1];
}

}  // namespace orisco
