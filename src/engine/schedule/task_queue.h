#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <optional>
#include <vector>

namespace orisco::engine {

/// Hands out the indices below a count, each once, to threads.
///
/// Each thread starts on a stretch of its own, and then helps with the others. So it meets the same
/// part of an image in one stage after the other, and finds that in its own cache.
class TaskQueue {
 public:
  TaskQueue(int count, int threads) : stretches_(std::clamp(count / shortest_stretch, 1, threads)) {
    for (std::int64_t i = 0; i < std::ssize(stretches_); ++i) {
      stretches_[i].next = static_cast<int>(count * i / std::ssize(stretches_));
      stretches_[i].end = static_cast<int>(count * (i + 1) / std::ssize(stretches_));
    }
  }

  std::optional<int> take(int thread) {
    for (std::size_t i = 0; i < stretches_.size(); ++i) {
      Stretch& stretch = stretches_[(thread + i) % stretches_.size()];
      if (const int index = stretch.next < stretch.end ? stretch.next++ : stretch.end;
          index < stretch.end) {
        return index;
      }
    }
    return std::nullopt;
  }

  /// Hands out no more.
  void close() {
    for (Stretch& stretch : stretches_) {
      stretch.next = stretch.end;
    }
  }

 private:
  /// Few tasks end more evenly in their own order, where the small ones come last.
  static constexpr int shortest_stretch = 8;

  struct alignas(64) Stretch {
    std::atomic<int> next;
    int end;
  };

  std::vector<Stretch> stretches_;
};

}  // namespace orisco::engine
