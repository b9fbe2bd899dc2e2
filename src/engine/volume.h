#pragma once

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

#include "orisco/engine/scan.h"

namespace orisco::engine {

class Scheduler;

struct Free {
  void operator()(void* memory) const { std::free(memory); }
};

/// Uninitialised memory, aligned for any vector unit.
template <typename T>
using Buffer = std::unique_ptr<T[], Free>;  // NOLINT(modernize-avoid-c-arrays)

/// Large memory lies on huge pages where the system has them, which spares most of the faults.
/// Unlike Highway's allocator it touches none, so that any thread can be the first to.
void* allocate_untouched(std::size_t count, std::size_t size);

template <typename T>
Buffer<T> allocate(std::ptrdiff_t count) {
  static_assert(std::is_trivial_v<T>);
  return Buffer<T>(
      static_cast<T*>(allocate_untouched(std::max<std::ptrdiff_t>(count, 1), sizeof(T))));
}

/// The system clears a page at its first touch, and threads that meet on a new one both wait.
void touch_pages(void* memory, std::size_t bytes, Scheduler& scheduler);

/// For memory that will all be used: the threads share the clearing of its pages at once.
template <typename T>
Buffer<T> allocate(std::ptrdiff_t count, Scheduler& scheduler) {
  Buffer<T> buffer = allocate<T>(count);
  touch_pages(buffer.get(), count * sizeof(T), scheduler);
  return buffer;
}

/// Memory that is reused from call to call, and grows when it must.
class Scratch {
 public:
  /// Room for `count` floats. What it held before may be lost.
  float* hold(std::ptrdiff_t count) {
    if (count > capacity_) {
      buffer_.reset();
      capacity_ = 0;
      buffer_ = allocate<float>(count);
      capacity_ = count;
    }
    return buffer_.get();
  }

  View<float> hold(const Box& box) { return {hold(box.count()), box}; }

 private:
  Buffer<float> buffer_;
  std::ptrdiff_t capacity_ = 0;
};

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

/// Several volumes on one box, one after the other in memory.
class Volumes {
 public:
  Volumes(int count, const Box& box) : buffer_(allocate<float>(count * box.count())) {
    for (int i = 0; i < count; ++i) {
      views_.push_back({buffer_.get() + i * box.count(), box});
    }
  }

  const std::vector<View<float>>& views() const { return views_; }
  const View<float>& operator[](std::size_t i) const { return views_[i]; }

 private:
  Buffer<float> buffer_;
  std::vector<View<float>> views_;
};

/// The planes of a box from `begin` up to, but not including, `end`.
inline Box planes_of(Box box, int begin, int end) {
  box.begin[2] = begin;
  box.end[2] = end;
  return box;
}

inline Box plane_of(const Box& box, int z) {
  return planes_of(box, z, z + 1);
}

template <typename T>
View<T> planes_of(const View<T>& view, int begin, int end) {
  return {&view(view.box.begin[0], view.box.begin[1], begin), planes_of(view.box, begin, end)};
}

template <typename T>
View<T> plane_of(const View<T>& view, int z) {
  return planes_of(view, z, z + 1);
}

/// Where the planes end that a window keeps on moving: none, unless the next box has the same rows
/// and its ends lie no lower.
inline int end_of_shared_planes(const Box& box, const Box& next) {
  const bool slides = !box.empty() && plane_of(box, 0) == plane_of(next, 0) &&
                      next.begin[2] >= box.begin[2] && next.end[2] >= box.end[2];
  return slides ? std::max(box.end[2], next.begin[2]) : next.begin[2];
}

/// The planes of an image that are in use while a computation moves along z.
class Window : public View<float> {
 public:
  /// For boxes of at most `capacity` voxels.
  explicit Window(std::ptrdiff_t capacity)
      : own_(allocate<float>(capacity)), memory_(own_.get(), capacity) {
    data = memory_.data();
  }
  /// In memory that must outlive it.
  explicit Window(std::span<float> memory) : memory_(memory) { data = memory_.data(); }

  /// Moves to a box, and keeps the shared planes. Returns the others, for the caller to fill.
  View<float> slide_to(const Box& next) {
    const int kept_end = end_of_shared_planes(box, next);
    if (kept_end > next.begin[2]) {
      const View<float> kept = planes_of(*this, next.begin[2], kept_end);
      const bool fits = kept.data - memory_.data() + next.count() <= std::ssize(memory_);
      data =
          fits ? kept.data : std::copy(kept.begin(), kept.end(), memory_.data()) - kept.box.count();
    } else {
      data = memory_.data();
    }
    box = next;
    return planes_of(*this, kept_end, next.end[2]);
  }

 private:
  Buffer<float> own_;
  std::span<float> memory_;
};

/// Slides windows that share their box, on threads, and returns the box that is to be filled.
Box slide_all(std::span<Window> windows, const Box& next, Scheduler& scheduler);

inline double voxel_volume(const Grid& grid) {
  return grid.spacing[0] * grid.spacing[1] * grid.spacing[2];
}

inline std::size_t bytes_of(const Box& box) {
  return box.count() * sizeof(float);
}

/// Calls visit(y, z) for each row of a box.
template <typename Visit>
void for_each_row(const Box& box, const Visit& visit) {
  for (int z = box.begin[2]; z < box.end[2]; ++z) {
    for (int y = box.begin[1]; y < box.end[1]; ++y) {
      visit(y, z);
    }
  }
}

/// Sets a box of an image to 0.
inline void clear(View<float> image, const Box& box) {
  for_each_row(box, [&](int y, int z) { std::fill_n(&image(box.begin[0], y, z), box.size(0), 0); });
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

/// A box cut into pieces of a size, or smaller at its far faces. x runs fastest.
inline std::vector<Box> pieces_of(const Box& box, const Index3& size) {
  std::vector<Box> pieces;
  for (int z = box.begin[2]; z < box.end[2]; z += size[2]) {
    for (int y = box.begin[1]; y < box.end[1]; y += size[1]) {
      for (int x = box.begin[0]; x < box.end[0]; x += size[0]) {
        pieces.push_back(intersection(shifted({{}, size}, {x, y, z}), box));
      }
    }
  }
  return pieces;
}

/// Some whole rows of one plane.
inline View<float> rows_of(View<float> view, const Box& rows) {
  return {&view(rows.begin[0], rows.begin[1], rows.begin[2]), rows};
}

/// Reads a scan plane by plane, and calls visit(plane).
template <typename Visit>
void for_each_plane(const Scan& scan, const Visit& visit) {
  Scratch scratch;
  for (int z = 0; z < scan.grid.size[2]; ++z) {
    const View<float> plane = scratch.hold(plane_of(scan.grid.box(), z));
    scan.read(plane);
    visit(plane);
  }
}

/// The voxel that an index stands for when an axis is continued by mirroring at its two faces.
inline int mirrored(int index, int size) {
  if (index >= 0 && index < size) [[likely]] {
    return index;
  }
  const int period = 2 * size;
  const int phase = (index % period + period) % period;
  return phase < size ? phase : period - 1 - phase;
}

}  // namespace orisco::engine
