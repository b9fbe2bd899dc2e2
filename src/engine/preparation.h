#pragma once

#include <cmath>
#include <optional>

#include "orisco/engine/resampler.h"
#include "orisco/engine/scan.h"

namespace orisco::engine {

/// Whether a voxel takes part: it is finite and inside the mask, if there is one.
inline bool is_valid(const Scan& scan, int x, int y, int z) {
  return std::isfinite(scan.voxels(x, y, z)) && (!scan.mask || scan.mask(x, y, z) != 0);
}

/// Readies a box of a scan for convolution. Values are clamped to a window, and voxels that take no
/// part get the mean of the nearest that do: zeros there would make an edge.
class Preparation {
 public:
  /// `smoothness` is the length over which the mean is taken. Voxels up to a dozen such lengths
  /// away from valid ones are filled; the rest become 0.
  Preparation(const Grid& grid, const Box& target, double smoothness);

  /// The box of the scan that is read.
  Box source() const { return hull(to_cells_.source(), from_cells_.target()); }

  /// A prepared copy that holds the target, or an empty volume if the scan needs no change.
  Volume<float> apply(const Scan& scan, const std::optional<Interval>& window,
                      Scheduler& scheduler) const;

 private:
  void fill(const Scan& scan, View<float> image, Scheduler& scheduler) const;

  Index3 cells_;
  Resampler from_cells_;
  Resampler spread_;
  Resampler to_cells_;
};

}  // namespace orisco::engine
