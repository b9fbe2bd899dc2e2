#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <vector>

#include "orisco/engine/resample/simd.h"

namespace orisco::engine {

/// A weight as a function of the distance in steps of the coarser grid; zero from `radius` on.
struct ResamplingFilter {
  double radius;
  std::function<double(double distance)> weight;
};

/// What each new sample along one axis is made from.
class ResamplingAxis {
 public:
  ResamplingAxis(int from_size, int to_size, ResamplingFilter filter);

  /// Whether it leaves the samples as they are.
  bool copies() const { return copies_; }

  /// The first and the end of the old samples within the filter's radius, with weight or without.
  int first(int index) const { return std::max(reach(index).first, 0); }
  int end(int index) const { return std::min(reach(index).second, from_size_); }

  /// For each new sample. They are worked out at the first call, from any thread, since a plan
  /// needs none.
  const std::vector<simd::Taps>& taps() const;
  /// For each new sample, the old one that weighs most in it.
  std::vector<int> nearest() const;

 private:
  struct Cache;

  double centre(int index) const { return (index + 0.5) * ratio_ - 0.5; }
  /// Before mirroring.
  std::pair<int, int> reach(int index) const;
  simd::Taps taps_of(int index) const;

  int from_size_;
  int to_size_;
  double ratio_;
  ResamplingFilter filter_;
  bool copies_;
  std::shared_ptr<Cache> cache_;
};

}  // namespace orisco::engine
