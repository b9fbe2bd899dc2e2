#pragma once

#include "orisco/engine/volume.h"

namespace orisco::engine {

inline constexpr int bundle_size = 32;

/// The values of many channels at one sample. Side by side they fill whole vectors and cache lines,
/// so interpolating them reads one stream of memory, and not one for each channel.
using Bundle = std::array<float, bundle_size>;

/// The planes of an image of bundles that are in use while a computation moves along z. They lie in
/// a ring, and never move.
class BundleWindow {
 public:
  /// For boxes of at most `capacity` samples.
  explicit BundleWindow(std::ptrdiff_t capacity)
      : buffer_(allocate<Bundle>(capacity)), capacity_(capacity) {}
  BundleWindow(std::ptrdiff_t capacity, Scheduler& scheduler)
      : buffer_(allocate<Bundle>(capacity, scheduler)), capacity_(capacity) {}

  /// As Window::slide_to().
  Box slide_to(const Box& next) {
    const Box fresh = planes_of(next, end_of_shared_planes(box_, next), next.end[2]);
    box_ = next;
    area_ = plane_of(next, 0).count();
    planes_ = static_cast<int>(capacity_ / area_);
    return fresh;
  }

  View<Bundle> plane(int z) const { return {&buffer_[z % planes_ * area_], plane_of(box_, z)}; }

 private:
  Buffer<Bundle> buffer_;
  std::ptrdiff_t capacity_;
  Box box_;
  std::ptrdiff_t area_ = 0;
  int planes_ = 1;
};

}  // namespace orisco::engine
