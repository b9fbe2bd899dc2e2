#pragma once

#include <algorithm>
#include <new>
#include <type_traits>

#include <hwy/aligned_allocator.h>

#include "orisco/engine/grid.h"

namespace orisco::engine {

/// Uninitialised memory, aligned for any vector unit.
template <typename T>
using Buffer = hwy::AlignedFreeUniquePtr<T[]>;  // NOLINT(modernize-avoid-c-arrays)

template <typename T>
Buffer<T> allocate(std::ptrdiff_t count) {
  static_assert(std::is_trivial_v<T>);
  auto buffer = hwy::AllocateAligned<T>(std::max<std::ptrdiff_t>(count, 1));
  if (!buffer) {
    throw std::bad_alloc();
  }
  return buffer;
}

/// A view that owns its voxels, which start uninitialised.
template <typename T>
class Volume : public View<T> {
 public:
  Volume() = default;
  explicit Volume(const Box& region) : buffer_(allocate<T>(region.count())) {
    this->data = buffer_.get();
    this->box = region;
  }

 private:
  Buffer<T> buffer_;
};

/// Calls visit(y, z) for each row of a box.
template <typename Visit>
void for_each_row(const Box& box, const Visit& visit) {
  for (int z = box.begin[2]; z < box.end[2]; ++z) {
    for (int y = box.begin[1]; y < box.end[1]; ++y) {
      visit(y, z);
    }
  }
}

/// Calls visit(x, y, z) for each voxel of a box.
template <typename Visit>
void for_each_voxel(const Box& box, const Visit& visit) {
  for_each_row(box, [&](int y, int z) {
    for (int x = box.begin[0]; x < box.end[0]; ++x) {
      visit(x, y, z);
    }
  });
}

/// Copies a box that both views hold.
template <typename T>
void copy(const View<T>& from, const View<std::remove_const_t<T>>& to, const Box& box) {
  const int x = box.begin[0];
  for_each_row(box, [&](int y, int z) { std::copy_n(&from(x, y, z), box.size(0), &to(x, y, z)); });
}

/// The plane z of a box.
inline Box plane_of(Box box, int z) {
  box.begin[2] = z;
  box.end[2] = z + 1;
  return box;
}

/// The voxel that an index stands for when an axis is continued by mirroring at its two faces.
inline int mirrored(int index, int size) {
  const int period = 2 * size;
  const int phase = (index % period + period) % period;
  return phase < size ? phase : period - 1 - phase;
}

}  // namespace orisco::engine
