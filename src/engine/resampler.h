#pragma once

#include <array>
#include <vector>

#include "orisco/engine/scheduler.h"
#include "orisco/engine/volume.h"

namespace orisco::engine {

/// A weight as a function of the distance in steps of the coarser grid; zero from `radius` on.
struct ResamplingFilter {
  double radius;
  double (*weight)(double distance);
};

/// Keeps the band that the coarser grid can hold: a windowed sinc.
extern const ResamplingFilter band_limited;
/// Linear interpolation; it never overshoots.
extern const ResamplingFilter tent;

/// Carries a box of an image from one grid to another that spans the same extent, one axis after
/// the other. The image is mirrored at its faces, and a constant stays exactly constant.
class Resampler {
 public:
  /// Scratch memory for one thread.
  struct Workspace {
    Buffer<float> first;
    Buffer<float> second;
  };

  Resampler(const Index3& from_size, const Index3& to_size, const Box& target,
            const ResamplingFilter& filter);

  /// The box of the new grid that is computed, and the box of the old one that is read.
  const Box& target() const { return target_; }
  const Box& source() const { return source_; }

  Workspace make_workspace() const;

  /// Writes the target's plane z to `result`, whose rows must be those of the target.
  void resample_plane(View<const float> image, int z, View<float> result,
                      Workspace& workspace) const;

  /// The whole target, as one stage of the given cost.
  Volume<float> resample(View<const float> image, Scheduler& scheduler, double cost) const;

  /// The old grid's index that weighs most in the new grid's index.
  int nearest(int axis, int index) const {
    return taps_[axis][index - target_.begin[axis]].indices[0];
  }

 private:
  /// The samples behind one result, the heaviest first.
  struct Taps {
    std::vector<int> indices;
    std::vector<float> weights;
  };

  static Taps taps_for(int index, int from_size, int to_size, const ResamplingFilter& filter);
  /// Resamples along `axis` a matrix that has one row of `width` values for each source index.
  void blend_rows(int axis, const float* rows, std::ptrdiff_t width, float* result) const;

  Box target_;
  Box source_;
  bool shrinks_;
  std::array<std::vector<Taps>, 3> taps_;
};

}  // namespace orisco::engine
