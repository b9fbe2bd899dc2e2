#pragma once

#include "orisco/engine/grid.h"
#include "orisco/numeric/statistics.h"

/// Tracing measures along the index axes from the first voxel's centre, in median spacings. Its
/// comments call that length a voxel.
namespace orisco::engine {

inline Index3 operator+(const Index3& a, const Index3& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}

inline bool holds(const Box& box, const Index3& voxel) {
  const auto along = [&](int axis) {
    return voxel[axis] >= box.begin[axis] && voxel[axis] < box.end[axis];
  };
  return along(0) && along(1) && along(2);
}

/// The steps to the 27 voxels of a cube, with x running fastest.
inline constexpr std::array<Index3, 27> cube_steps = [] {
  std::array<Index3, 27> steps{};
  for (int i = 0; i < 27; ++i) {
    steps[i] = {i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1};
  }
  return steps;
}();
inline constexpr int cube_centre = 13;

/// As std::floor, which without SSE4 is a slow call.
inline int round_down(double value) {
  const auto whole = static_cast<int>(value);
  return whole - static_cast<int>(whole > value);
}

/// Of a voxel in a flat cylinder.
struct DiscPlace {
  /// From the centre, and the part of that along the axis.
  Vector3 offset;
  double along;
  double squared_radius;
};

struct Lattice {
  explicit Lattice(const Grid& grid) : size(grid.size), unit(median(grid.spacing)) {
    // Many distances on a lattice tie. Neither the last bits of a file's spacing nor the place of a
    // crop must break those ties, so the steps are short binary fractions, whose multiples are
    // exact.
    constexpr double parts = 1U << 16U;
    std::ranges::transform(grid.spacing, step.begin(),
                           [&](double s) { return std::round(parts * s / unit) / parts; });
  }

  Vector3 position(const Index3& voxel) const {
    return {voxel[0] * step[0], voxel[1] * step[1], voxel[2] * step[2]};
  }

  /// It may lie beyond the image.
  Index3 nearest(const Vector3& position) const {
    const auto along = [&](int axis) {
      // Far beyond any image, and within an int.
      constexpr double furthest = 1e9;
      // A line between two rows of voxels must not go by its rounding.
      constexpr double half = 0.5 + 1e-6;
      return round_down(std::clamp(position[axis] / step[axis] + half, -furthest, furthest));
    };
    return {along(0), along(1), along(2)};
  }

  /// Between these positions and physical ones. The grid must be the lattice's.
  Vector3 to_physical(const Vector3& position, const Grid& grid) const {
    return grid.position({position.x / step[0], position.y / step[1], position.z / step[2]});
  }
  Vector3 from_physical(const Vector3& point, const Grid& grid) const {
    const Vector3 offset = grid.from_physical(point - grid.origin);
    const auto along = [&](int axis) { return offset[axis] / grid.spacing[axis] * step[axis]; };
    return {along(0), along(1), along(2)};
  }

  /// The nearest position between the centres of the outermost voxels.
  Vector3 clamped(const Vector3& position) const {
    const auto along = [&](int axis) {
      return std::clamp(position[axis], 0.0, (size[axis] - 1) * step[axis]);
    };
    return {along(0), along(1), along(2)};
  }

  /// The image's voxels within a distance of a position along each axis, and one more.
  Box box_around(const Vector3& position, double reach) const {
    const Vector3 corner{reach, reach, reach};
    return intersection(
        grown({nearest(position - corner), nearest(position + corner) + Index3{1, 1, 1}},
              {1, 1, 1}),
        {{}, size});
  }

  /// The width of a voxel along a unit direction.
  double width(const Vector3& direction) const {
    return length({direction.x * step[0], direction.y * step[1], direction.z * step[2]});
  }

  double voxel_volume() const { return step[0] * step[1] * step[2]; }

  /// The voxels that a cylinder may hold, also those beyond the image.
  Box box_of_disc(const Vector3& centre, const Vector3& axis, double radius,
                  double half_thickness) const {
    Box box;
    for (int i = 0; i < 3; ++i) {
      const double reach = radius * std::sqrt(std::max(1 - axis[i] * axis[i], 0.0)) +
                           half_thickness * std::abs(axis[i]);
      box.begin[i] = -round_down(reach / step[i] - centre[i] / step[i]);
      box.end[i] = round_down(centre[i] / step[i] + reach / step[i]) + 1;
    }
    return box;
  }

  /// Calls visit(voxel, DiscPlace) for the voxels of a cylinder, also for those beyond the image.
  template <typename Visit>
  void for_each_in_disc(const Vector3& centre, const Vector3& axis, double radius,
                        double half_thickness, const Visit& visit) const;

  Index3 size;
  /// The median spacing.
  double unit;
  std::array<double, 3> step{};
};

template <typename Visit>
void Lattice::for_each_in_disc(const Vector3& centre, const Vector3& axis, double radius,
                               double half_thickness, const Visit& visit) const {
  // Rows along the index axis that is nearest to the cylinder's cross it soonest.
  const int w =
      std::max({0, 1, 2}, [&](int a, int b) { return std::abs(axis[a]) < std::abs(axis[b]); });
  const int u = (w + 1) % 3;
  const int v = (w + 2) % 3;
  const auto range = [](double middle, double reach) {
    return std::pair{-round_down(reach - middle), round_down(middle + reach)};
  };
  const Box box = box_of_disc(centre, axis, radius, half_thickness);
  // In voxels along w.
  const double slope_u = axis[u] / axis[w] / step[w];
  const double slope_v = axis[v] / axis[w] / step[w];
  const double depth = half_thickness / std::abs(axis[w]) / step[w];
  // With constant axes, the voxel's index stays in registers.
  const auto walk = [&]<int U, int V, int W>() {
    Index3 voxel{};
    for (voxel[V] = box.begin[V]; voxel[V] < box.end[V]; ++voxel[V]) {
      const double row = centre[W] / step[W] - slope_v * (voxel[V] * step[V] - centre[V]);
      for (voxel[U] = box.begin[U]; voxel[U] < box.end[U]; ++voxel[U]) {
        const auto [first, last] = range(row - slope_u * (voxel[U] * step[U] - centre[U]), depth);
        std::array<double, 3> offset{};
        offset[U] = voxel[U] * step[U] - centre[U];
        offset[V] = voxel[V] * step[V] - centre[V];
        const double along_at_foot = offset[U] * axis[U] + offset[V] * axis[V];
        const double square_at_foot = offset[U] * offset[U] + offset[V] * offset[V];
        for (voxel[W] = first; voxel[W] <= last; ++voxel[W]) {
          offset[W] = voxel[W] * step[W] - centre[W];
          const double along = along_at_foot + offset[W] * axis[W];
          if (const double square = square_at_foot + offset[W] * offset[W] - along * along;
              square <= radius * radius) {
            visit(voxel, DiscPlace{{offset[0], offset[1], offset[2]}, along, square});
          }
        }
      }
    }
  };
  if (w == 0) {
    walk.template operator()<1, 2, 0>();
  } else if (w == 1) {
    walk.template operator()<2, 0, 1>();
  } else {
    walk.template operator()<0, 1, 2>();
  }
}

}  // namespace orisco::engine
