#include "io/nifti/geometry.h"

#include <nifti1.h>

namespace orisco::io {
namespace {

/// From LPS to RAS, and back.
Vector3 flipped(const Vector3& v) {
  return {-v.x, -v.y, v.z};
}

std::array<Vector3, 3> rotation_of(const std::array<double, 3>& quaternion) {
  Vector3 v{quaternion[0], quaternion[1], quaternion[2]};
  // A half turn has a = 0, which b, c and d in single precision can only come near.
  const double rest = 1 - dot(v, v);
  const double a = rest < 1e-7 ? 0 : std::sqrt(rest);
  if (a == 0) {
    v = normalized(v);
  }
  std::array<Vector3, 3> columns = Grid{}.axes;
  for (Vector3& column : columns) {
    column = column + 2 * cross(v, cross(v, column) + a * column);
  }
  return columns;
}

std::array<double, 3> quaternion_of(const std::array<Vector3, 3>& columns) {
  const auto& [u, v, w] = columns;
  // Row i is 4 q[i] times the quaternion q. The one with the largest q[i] is the most accurate.
  const std::array<std::array<double, 4>, 4> rows{
      {{1 + u.x + v.y + w.z, v.z - w.y, w.x - u.z, u.y - v.x},
       {v.z - w.y, 1 + u.x - v.y - w.z, u.y + v.x, w.x + u.z},
       {w.x - u.z, u.y + v.x, 1 - u.x + v.y - w.z, v.z + w.y},
       {u.y - v.x, w.x + u.z, v.z + w.y, 1 - u.x - v.y + w.z}}};
  int best = 0;
  for (int i = 1; i < 4; ++i) {
    best = rows[i][i] > rows[best][best] ? i : best;
  }
  const auto& row = rows[best];
  const double factor = (row[0] < 0 ? -0.5 : 0.5) / std::sqrt(row[best]);
  return {factor * row[1], factor * row[2], factor * row[3]};
}

}  // namespace

Geometry Geometry::of(const Grid& grid) {
  std::array columns{flipped(grid.axes[0]), flipped(grid.axes[1]), flipped(grid.axes[2])};
  const double handedness = dot(cross(columns[0], columns[1]), columns[2]) < 0 ? -1 : 1;
  Geometry geometry;
  geometry.pixdim = {handedness, grid.spacing[0], grid.spacing[1], grid.spacing[2]};
  geometry.units = NIFTI_UNITS_MM;
  geometry.qform_code = geometry.sform_code = NIFTI_XFORM_SCANNER_ANAT;
  for (int row = 0; row < 3; ++row) {
    for (int axis = 0; axis < 3; ++axis) {
      geometry.sform[row][axis] = grid.spacing[axis] * columns[axis][row];
    }
    geometry.sform[row][3] = geometry.offset[row] = flipped(grid.origin)[row];
  }
  columns[2] = handedness * columns[2];
  geometry.quaternion = quaternion_of(columns);
  geometry.grid = grid;
  return geometry;
}

double Geometry::unit() const {
  if (units == NIFTI_UNITS_METER) {
    return 1e3;
  }
  return units == NIFTI_UNITS_MICRON ? 1e-3 : 1;
}

Placement Geometry::placement(const Index3& size) const {
  Placement result{.size = size};
  const auto column = [&](int i) { return Vector3{sform[0][i], sform[1][i], sform[2][i]}; };
  if (sform_code > 0) {
    result.steps = {column(0), column(1), column(2)};
    result.origin = column(3);
  } else if (qform_code > 0) {
    const auto axes = rotation_of(quaternion);
    result.steps = {std::abs(pixdim[1]) * axes[0], std::abs(pixdim[2]) * axes[1],
                    (pixdim[0] < 0 ? -1 : 1) * std::abs(pixdim[3]) * axes[2]};
    result.origin = {offset[0], offset[1], offset[2]};
  } else {
    for (int axis = 0; axis < 3; ++axis) {
      result.steps[axis] = (axis == 0 ? -1 : 1) * std::abs(pixdim[axis + 1]) * result.steps[axis];
      result.origin = result.origin - 0.5 * (size[axis] - 1) * result.steps[axis];
    }
  }
  result.origin = unit() * flipped(result.origin);
  for (Vector3& step : result.steps) {
    step = unit() * flipped(step);
  }
  return result;
}

bool Geometry::describes(const Grid& other) const {
  const auto same = [](const Vector3& a, const Vector3& b) { return length(a - b) == 0; };
  return grid.size == other.size && grid.spacing == other.spacing &&
         same(grid.origin, other.origin) && std::ranges::equal(grid.axes, other.axes, same);
}

}  // namespace orisco::io
