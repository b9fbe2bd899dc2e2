#pragma once

#include <array>

#include "orisco/engine/resample/axis.h"
#include "orisco/engine/schedule/scheduler.h"
#include "orisco/engine/volume.h"

namespace orisco::engine {

/// Keeps the band that the coarser grid can hold: a windowed sinc.
extern const ResamplingFilter band_limited;
/// Linear interpolation; it never overshoots.
extern const ResamplingFilter tent;

/// The grid with the same extent whose spacings are just under `spacing`. An axis that would keep
/// `largest_share` of its voxels or more stays as it is.
Grid coarser_grid(const Grid& grid, double spacing, double largest_share);

/// Carries an image from one grid to another that spans the same extent, one axis after the other.
/// The image is mirrored at its faces, and a constant stays exactly constant.
class Resampler {
 public:
  Resampler(const Index3& from_size, const Index3& to_size, const ResamplingFilter& filter)
      : Resampler(from_size, to_size, {filter, filter, filter}) {}
  /// With a filter for each axis.
  Resampler(const Index3& from_size, const Index3& to_size,
            const std::array<ResamplingFilter, 3>& filters);

  /// The box of the old grid that a box of the new one is made from.
  Box source(const Box& target) const;

  /// Fills a view of one plane. `image` must hold its source, and `scratch` takes twice that area.
  void resample_plane(View<const float> image, View<float> plane, Scratch& scratch) const;

  /// Fills a view, as a stage without cost.
  void resample(View<const float> image, View<float> result, Scheduler& scheduler) const;

  /// One sample of the result, to rounding.
  float value_at(View<const float> image, const Index3& place) const;

  /// Gives for a sample of the new grid the old one that weighs most in it.
  auto nearest() const {
    return
        [x = axes_[0].nearest(), y = axes_[1].nearest(), z = axes_[2].nearest()](const Index3& at) {
          return Index3{x[at[0]], y[at[1]], z[at[2]]};
        };
  }

 private:
  /// Resamples along `axis` a matrix that has one row of `width` values for each source index.
  void blend_rows(int axis, const Box& target, const float* rows, std::ptrdiff_t width,
                  float* result) const;
  /// Along x, if the grids agree there. It needs no transposition.
  void convolve_rows(const float* rows, const Box& from, View<float> plane) const;

  std::array<ResamplingAxis, 3> axes_;
  bool shrinks_;
  bool keeps_x_;
  /// Along x, the indices that mirroring does not reach.
  std::pair<int, int> inner_{0, 0};
};

}  // namespace orisco::engine
