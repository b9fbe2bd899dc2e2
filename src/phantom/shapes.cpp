#include "orisco/phantom/shapes.h"

#include <algorithm>

#include "orisco/engine/volume.h"

namespace orisco::phantom {
namespace {

/// The voxels that come within `margin` of the box between two points.
Box voxels_near(const Vector3& a, const Vector3& b, double margin, const Grid& grid) {
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    const auto index = [&](double position) {
      return static_cast<int>(
          std::clamp(position / grid.spacing[axis], 0.0, 1.0 * grid.size[axis]));
    };
    box.begin[axis] = index(std::min(a[axis], b[axis]) - margin);
    box.end[axis] = index(std::max(a[axis], b[axis]) + margin + 2 * grid.spacing[axis]);
  }
  return box;
}

/// `distance` is negative inside the shape, and never more than the true distance to its surface.
template <typename Distance>
void draw_shape(const Distance& distance, const Box& box, const Grid& grid, View<float> coverage) {
  constexpr int samples = 5;
  const Box subvoxels{{}, {samples, samples, samples}};
  const auto position = [&](double x, double y, double z) {
    return Vector3{x * grid.spacing[0], y * grid.spacing[1], z * grid.spacing[2]};
  };
  const double half_diagonal = length(position(0.5, 0.5, 0.5));
  engine::for_each_voxel(intersection(box, coverage.box), [&](int x, int y, int z) {
    const double gap = distance(position(x, y, z));
    float share = gap < 0 ? 1 : 0;
    if (std::abs(gap) < half_diagonal) {
      const auto offset = [](int i) { return (i + 0.5) / samples - 0.5; };
      int inside = 0;
      engine::for_each_voxel(subvoxels, [&](int i, int j, int k) {
        inside += distance(position(x + offset(i), y + offset(j), z + offset(k))) < 0 ? 1 : 0;
      });
      share = static_cast<float>(inside) / static_cast<float>(subvoxels.count());
    }
    coverage(x, y, z) = std::max(coverage(x, y, z), share);
  });
}

}  // namespace

void draw(const Segment& segment, const Grid& grid, View<float> coverage) {
  const Vector3 axis = segment.to - segment.from;
  const Vector3 per_length = dot(axis, axis) > 0 ? 1 / dot(axis, axis) * axis : Vector3{};
  const auto distance = [&](const Vector3& point) {
    const Vector3 offset = point - segment.from;
    return length(offset - std::clamp(dot(offset, per_length), 0.0, 1.0) * axis) - segment.radius;
  };
  draw_shape(distance, voxels_near(segment.from, segment.to, segment.radius, grid), grid, coverage);
}

void draw(const Slab& slab, const Grid& grid, View<float> coverage) {
  const auto distance = [&](const Vector3& point) {
    const Vector3 offset = point - slab.centre;
    return std::max(length(offset) - slab.radius,
                    std::abs(dot(offset, slab.unit_normal)) - slab.half_thickness);
  };
  draw_shape(distance, voxels_near(slab.centre, slab.centre, slab.radius, grid), grid, coverage);
}

}  // namespace orisco::phantom
