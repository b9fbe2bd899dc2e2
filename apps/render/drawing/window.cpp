#include "render/drawing/window.h"

#include <cmath>

#include "orisco/numeric/statistics.h"

namespace orisco::render {
namespace {

constexpr double white_share = 0.995;

std::vector<float> values_above(const Projections& projections, double floor) {
  std::vector<float> values;
  for (int axis = 0; axis < 3; ++axis) {
    for (const Projections::Pixel& pixel : projections.along(axis)) {
      if (pixel.value > floor) {
        values.push_back(pixel.value);
      }
    }
  }
  return values;
}

}  // namespace

Interval scan_window(const Projections& projections) {
  const double least = quantile(values_above(projections, -HUGE_VAL), 0);
  std::vector<float> values = values_above(projections, least);
  if (values.empty()) {
    const double spread = least == 0 ? 1 : std::abs(least);
    return {least - spread, least + spread};
  }
  // Hounsfield units show in air near -1000 around a body that is denser than fat.
  constexpr double air = -800;
  constexpr double fat = -100;
  if (least < air && projections.kind() == Projections::Kind::maximum &&
      quantile(values, 0.75) > fat) {
    std::erase_if(values, [](float value) { return value <= fat; });
  }
  const double high = quantile(values, white_share);
  const double dark = quantile(values, 0.02);
  return {dark < high ? std::max(least, dark - 0.1 * (high - dark)) : least, high};
}

Interval map_window(const Projections& projections) {
  // Rounding errors fill empty parts of a map with values that are all but zero.
  const double highest = quantile(values_above(projections, 0), 1);
  return {0, highest > 0 ? quantile(values_above(projections, 1e-3 * highest), white_share) : 1};
}

}  // namespace orisco::render
