#pragma once

#include "orisco/engine/volume.h"

namespace orisco::engine {

/// Windows on several images that share their rows and their top plane. Each moves into the memory
/// that the next one leaves, so only one that reaches the end has to copy its planes.
class WindowTrain {
 public:
  /// For boxes of at most so many voxels. The memory, of floats_for() them, must outlive it.
  WindowTrain(std::span<const std::ptrdiff_t> capacities, float* memory);

  static std::ptrdiff_t floats_for(std::span<const std::ptrdiff_t> capacities);

  /// Moves each window to its box, which may begin anywhere from the last one's begin to its end.
  /// Returns the planes that are new, for the caller to fill.
  std::vector<View<float>> slide_to(std::span<const Box> boxes);

  View<float> operator[](std::size_t index) const { return windows_[index]; }

 private:
  std::vector<View<float>> windows_;
  /// The sum of the capacities.
  std::ptrdiff_t length_;
  float* end_;
  bool has_started_ = false;
};

}  // namespace orisco::engine
