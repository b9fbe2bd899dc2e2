#include "orisco/numeric/maximum.h"

#include <algorithm>
#include <limits>

#include <boost/math/tools/minima.hpp>

namespace orisco {

Maximum find_maximum(const std::function<double(double)>& function, double from, double to,
                     int samples) {
  const double step = (to - from) / samples;
  Maximum best{from, function(from)};
  for (int i = 1; i <= samples; ++i) {
    const double at = std::min(from + i * step, to);
    if (const double value = function(at); value > best.value) {
      best = {at, value};
    }
  }
  const auto [at, negated] = boost::math::tools::brent_find_minima(
      [&](double x) { return -function(x); }, std::max(from, best.at - step),
      std::min(to, best.at + step), std::numeric_limits<double>::digits / 2);
  return -negated > best.value ? Maximum{at, -negated} : best;
}

}  // namespace orisco
