#pragma once

#include <cstring>
#include <deque>
#include <vector>

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/engine/volume.h"

namespace orisco::engine {

/// An image cut into cubes.
class Brickwork {
 public:
  static constexpr int side = 8;

  explicit Brickwork(const Index3& size)
      : size_(size), counts_{count_for(size[0]), count_for(size[1]), count_for(size[2])} {}

  const Index3& size() const { return size_; }
  std::size_t all_bricks() const { return Box{{}, counts_}.count(); }

 protected:
  std::size_t brick_of(const Index3& voxel) const {
    const auto along = [&](int axis) { return static_cast<std::size_t>(voxel[axis]) / side; };
    return (along(2) * counts_[1] + along(1)) * counts_[0] + along(0);
  }

 private:
  static int count_for(int voxels) { return (voxels + side - 1) / side; }

  Index3 size_;
  Index3 counts_;
};

/// Some of the bricks.
class BrickSet : public Brickwork {
 public:
  explicit BrickSet(const Index3& size) : Brickwork(size), members_(all_bricks()) {}

  /// Those that meet a box, which may reach beyond the image.
  void add(Box box) {
    box = intersection(box, {{}, size()});
    for (int axis = 0; axis < 3 && !box.empty(); ++axis) {
      box.begin[axis] /= side;
      box.end[axis] = (box.end[axis] - 1) / side + 1;
    }
    for_each_voxel(box, [&](int x, int y, int z) {
      members_[brick_of({side * x, side * y, side * z})] = true;
    });
  }

  bool contains_brick(std::size_t brick) const { return members_[brick]; }
  bool contains(const Index3& voxel) const { return members_[brick_of(voxel)]; }
  std::size_t count() const { return std::count(members_.begin(), members_.end(), true); }

 private:
  std::vector<bool> members_;
};

/// An image that is mostly zero. Only the bricks that were written take memory, and a pointer to
/// each of the others.
template <typename T>
class Bricks : public Brickwork {
 public:
  using Brick = std::array<T, std::size_t{side} * side * side>;

  explicit Bricks(const Index3& size) : Brickwork(size), directory_(all_bricks(), &zeros) {}
  /// Holds a set's bricks from the start, in one piece, which takes far fewer page faults.
  Bricks(const BrickSet& held, Scheduler& scheduler) : Bricks(held.size()) {
    constexpr std::size_t batch = 4096;
    pool_ = allocate<Brick>(static_cast<std::ptrdiff_t>(held.count()));
    for (std::size_t brick = 0; brick < all_bricks(); ++brick) {
      directory_[brick] = held.contains_brick(brick) ? &pool_[pooled_++] : &zeros;
    }
    scheduler.run_batches(pooled_, batch, [&](std::size_t begin, std::size_t end) {
      std::fill_n(&pool_[begin], end - begin, Brick{});
    });
  }
  Bricks(Bricks&&) noexcept = default;
  Bricks& operator=(Bricks&&) noexcept = default;

  static std::size_t bytes(const Index3& size, std::size_t bricks) {
    constexpr std::size_t bookkeeping = 32;
    return Brickwork(size).all_bricks() * sizeof(void*) + bricks * (sizeof(Brick) + bookkeeping);
  }

  std::size_t bytes() const { return bytes(size(), count()); }
  std::size_t count() const { return pooled_ + added_.size(); }

  bool contains(const Index3& voxel) const {
    const auto below = [&](int axis) {
      return static_cast<unsigned>(voxel[axis]) < static_cast<unsigned>(size()[axis]);
    };
    return below(0) && below(1) && below(2);
  }

  /// Zero beyond the image.
  T operator[](const Index3& voxel) const { return contains(voxel) ? inside(voxel) : T{}; }
  T inside(const Index3& voxel) const { return *row_from(voxel); }
  /// The values from a voxel of the image to the end of its brick's row.
  const T* row_from(const Index3& voxel) const {
    return &(*directory_[brick_of(voxel)])[place_of(voxel)];
  }
  /// Of the image continued by its outermost voxels.
  T continued(Index3 voxel) const {
    for (int axis = 0; axis < 3; ++axis) {
      voxel[axis] = std::clamp(voxel[axis], 0, size()[axis] - 1);
    }
    return inside(voxel);
  }

  /// The values of a small cube from its corner on, with x running fastest; `anywhere(voxel)`
  /// gives those of one that leaves the image.
  template <int edge, typename Read>
  std::array<T, std::size_t{edge} * edge * edge> cube_from(const Index3& corner,
                                                           const Read& anywhere) const {
    std::array<T, std::size_t{edge} * edge * edge> cube{};
    T* next = cube.data();
    const auto fill = [&](const auto& value) {
      for_each_voxel({{}, {edge, edge, edge}}, [&](int x, int y, int z) {
        *next++ = value(Index3{corner[0] + x, corner[1] + y, corner[2] + z});
      });
    };
    if (!contains(corner) ||
        !contains({corner[0] + edge - 1, corner[1] + edge - 1, corner[2] + edge - 1})) {
      fill(anywhere);
    } else if (corner[0] % side + edge > side) {
      fill([&](const Index3& voxel) { return inside(voxel); });
    } else {
      for_each_row({{}, {edge, edge, edge}}, [&](int y, int z) {
        std::memcpy(next, row_from({corner[0], corner[1] + y, corner[2] + z}), edge * sizeof(T));
        next += edge;
      });
    }
    return cube;
  }

  /// The 27 values around a voxel.
  std::array<T, 27> cube_around(const Index3& voxel) const {
    return cube_from<3>({voxel[0] - 1, voxel[1] - 1, voxel[2] - 1},
                        [&](const Index3& other) { return (*this)[other]; });
  }

  bool holds(const Index3& voxel) const { return directory_[brick_of(voxel)] != &zeros; }

  /// Several threads may call this at once only for voxels that are held already.
  T& hold(const Index3& voxel) {
    Brick*& brick = directory_[brick_of(voxel)];
    if (brick == &zeros) {
      brick = &added_.emplace_back();
    }
    return (*brick)[place_of(voxel)];
  }

 private:
  static std::size_t place_of(const Index3& voxel) {
    const auto along = [&](int axis) { return static_cast<std::size_t>(voxel[axis]) % side; };
    return (along(2) * side + along(1)) * side + along(0);
  }

  /// Stands for all bricks that are not held, and is never written.
  static inline Brick zeros{};

  std::vector<Brick*> directory_;
  Buffer<Brick> pool_;
  std::size_t pooled_ = 0;
  std::deque<Brick> added_;
};

}  // namespace orisco::engine
