#include "orisco/engine/morphology.h"

#include <cmath>
#include <limits>

#include "orisco/engine/simd.h"

namespace orisco::engine {

void dilate_plane(View<const float> image, const Index3& reach, View<float> plane,
                  Scratch& scratch) {
  const Box padded = grown(plane.box, reach);
  const Box from = intersection(padded, image.box);
  const int x = from.begin[0];
  const int z = plane.box.begin[2];
  const Box area = plane_of(from, z);
  const View<float> flattened{scratch.hold(area.count() + padded.size(0)), area};
  for (int y = from.begin[1]; y < from.end[1]; ++y) {
    simd::largest(&image(x, y, from.begin[2]), plane_of(image.box, 0).count(), from.size(2),
                  &flattened(x, y, z), from.size(0));
  }
  float* line = flattened.end();
  std::fill_n(line, padded.size(0), std::numeric_limits<float>::lowest());
  for (int y = plane.box.begin[1]; y < plane.box.end[1]; ++y) {
    const int first = std::max(y - reach[1], from.begin[1]);
    const int rows = std::min(y + reach[1] + 1, from.end[1]) - first;
    simd::largest(&flattened(x, first, z), from.size(0), rows, line + (x - padded.begin[0]),
                  from.size(0));
    simd::largest(line, 1, 2 * reach[0] + 1, &plane(plane.box.begin[0], y, z), plane.box.size(0));
  }
}

Volume<float> dilated(View<const float> image, const Index3& reach, const Box& box,
                      Scheduler& scheduler) {
  Volume<float> result(box);
  std::vector<Scratch> scratch(scheduler.threads());
  scheduler.run_planes(box, [&](int z, int thread) {
    dilate_plane(image, reach, plane_of(result, z), scratch[thread]);
  });
  return result;
}

Volume<float> eroded(View<const float> image, const Index3& reach, const Box& box,
                     Scheduler& scheduler) {
  const Volume<float> negated(image.box);
  std::ranges::transform(image, negated.begin(), std::negate());
  Volume<float> result = dilated(negated, reach, box, scheduler);
  std::ranges::transform(result, result.begin(), std::negate());
  return result;
}

Index3 reach_of(const Grid& grid, double length) {
  Index3 reach{};
  std::ranges::transform(grid.spacing, reach.begin(), [length](double spacing) {
    return static_cast<int>(std::lround(length / spacing));
  });
  return reach;
}

}  // namespace orisco::engine
