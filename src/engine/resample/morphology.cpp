#include "orisco/engine/resample/morphology.h"

#include <cmath>
#include <limits>

#include "orisco/engine/resample/simd.h"

namespace orisco::engine {

void dilate_plane(View<const float> image, const Index3& reach, View<float> plane, Scratch& scratch,
                  bool negated) {
  const Box padded = grown(plane.box, reach);
  const Box from = intersection(padded, image.box);
  const std::ptrdiff_t width = padded.size(0);
  const std::ptrdiff_t area = width * padded.size(1);
  float* flat = scratch.hold(2 * area);
  float* columns = flat + area;
  if (from.size(0) < width || from.size(1) < padded.size(1)) {
    std::fill_n(flat, area, std::numeric_limits<float>::lowest());
  }
  const View<float> flattened{flat, plane_of(padded, 0)};
  simd::largest({&image(from.begin[0], from.begin[1], from.begin[2]), image.box.size(0)},
                plane_of(image.box, 0).count(), from.size(2),
                {&flattened(from.begin[0], from.begin[1], 0), width}, from.size(1), from.size(0),
                negated);
  const int rows = plane.box.size(1);
  simd::largest({flat, 0}, width, 2 * reach[1] + 1, {columns, 0}, 1, rows * width);
  simd::largest({columns, width}, 1, 2 * reach[0] + 1, {plane.data, plane.box.size(0)}, rows,
                plane.box.size(0));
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
