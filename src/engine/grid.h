#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "orisco/numeric/vector3.h"

namespace orisco {

/// A voxel index or a count of voxels along x, y and z.
using Index3 = std::array<int, 3>;

/// The voxels from `begin` up to, but not including, `end`.
struct Box {
  Index3 begin{};
  Index3 end{};

  int size(int axis) const { return end[axis] - begin[axis]; }
  bool empty() const { return size(0) <= 0 || size(1) <= 0 || size(2) <= 0; }
  std::ptrdiff_t count() const { return empty() ? 0 : std::ptrdiff_t{size(0)} * size(1) * size(2); }

  bool contains(const Box& other) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (other.begin[axis] < begin[axis] || other.end[axis] > end[axis]) {
        return false;
      }
    }
    return true;
  }
};

inline bool operator==(const Box& a, const Box& b) {
  return a.begin == b.begin && a.end == b.end;
}

inline Box intersection(Box a, const Box& b) {
  for (int axis = 0; axis < 3; ++axis) {
    a.begin[axis] = std::max(a.begin[axis], b.begin[axis]);
    a.end[axis] = std::min(a.end[axis], b.end[axis]);
  }
  return a;
}

/// The smallest box that holds both.
inline Box hull(Box a, const Box& b) {
  for (int axis = 0; axis < 3; ++axis) {
    a.begin[axis] = std::min(a.begin[axis], b.begin[axis]);
    a.end[axis] = std::max(a.end[axis], b.end[axis]);
  }
  return a;
}

/// The box with `margin` more voxels on each side.
inline Box grown(Box box, const Index3& margin) {
  for (int axis = 0; axis < 3; ++axis) {
    box.begin[axis] -= margin[axis];
    box.end[axis] += margin[axis];
  }
  return box;
}

inline Box shifted(Box box, const Index3& offset) {
  for (int axis = 0; axis < 3; ++axis) {
    box.begin[axis] += offset[axis];
    box.end[axis] += offset[axis];
  }
  return box;
}

/// The sampling of a whole image. Its first voxel has the index (0, 0, 0).
struct Grid {
  Index3 size{};
  std::array<double, 3> spacing{1, 1, 1};
  /// The physical direction of each index axis; orthonormal.
  std::array<Vector3, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

  /// The physical position of the first voxel's centre.
  Vector3 origin{};

  Box box() const { return {{}, size}; }

  /// Turns a vector along the index axes into physical space.
  Vector3 to_physical(const Vector3& v) const {
    return v.x * axes[0] + v.y * axes[1] + v.z * axes[2];
  }

  /// Turns a vector in physical space into one along the index axes.
  Vector3 from_physical(const Vector3& v) const {
    return {dot(v, axes[0]), dot(v, axes[1]), dot(v, axes[2])};
  }

  /// The physical position of an index, which may lie between voxels.
  Vector3 position(const Vector3& index) const {
    return origin + to_physical({index.x * spacing[0], index.y * spacing[1], index.z * spacing[2]});
  }
};

/// Throws std::invalid_argument, naming the cause, unless the grid is one of a volume.
void check_grid(const Grid& grid);

/// Throws std::invalid_argument unless the box has voxels, and all lie in the grid.
void check_within(const Grid& grid, const Box& box);

/// Throws std::invalid_argument, saying how the image `name` differs, unless each of its voxels
/// lies within a tenth of a voxel of the grid's.
void check_same_grid(const Grid& grid, const Grid& other, const char* name);

/// The voxels that meet a box along the physical axes. Throws std::invalid_argument if none does.
Box box_around(const Grid& grid, const Vector3& centre, const Vector3& half_size);

/// Someone else's voxels for a box of an image, with x running fastest and no gaps.
/// Voxels are addressed by their index in the whole image.
template <typename T>
struct View {
  T* data = nullptr;
  Box box;

  explicit operator bool() const { return data != nullptr; }
  operator View<const T>() const { return {data, box}; }

  T& operator()(int x, int y, int z) const {
    const std::ptrdiff_t row = std::ptrdiff_t{z - box.begin[2]} * box.size(1) + (y - box.begin[1]);
    return data[row * box.size(0) + (x - box.begin[0])];
  }

  T* begin() const { return data; }
  T* end() const { return data + box.count(); }
};

/// Copies a box that both views hold, and converts its values.
template <typename From, typename To>
void copy(const View<From>& from, const View<To>& to, const Box& box) {
  for (int z = box.begin[2]; z < box.end[2]; ++z) {
    for (int y = box.begin[1]; y < box.end[1]; ++y) {
      const From* row = &from(box.begin[0], y, z);
      std::transform(row, row + box.size(0), &to(box.begin[0], y, z),
                     [](const From& value) { return static_cast<To>(value); });
    }
  }
}

}  // namespace orisco
