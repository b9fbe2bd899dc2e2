#pragma once

#include <vector>

#include "orisco/engine/filter/scale.h"
#include "orisco/engine/resample/interpolator.h"

/// The learned read-out: see docs/method.md.
namespace orisco::vessel::readout {

inline constexpr int most_levels = 9;
/// These are filtered from the scan; the wider ones from its overview.
inline constexpr int fine_levels = 4;

/// In median spacings. From one level to the next, the samples become four times fewer.
double level_radius(double level);
/// Its inverse.
double level_of(double radius);

/// Level 0 has the most samples and the least angular detail.
const wavelet::Wavelet& finest_wavelet();

/// One scale of the read-out, on its own grid.
struct Level {
  /// Filters the `source` grid, and is read on the `finer` one. The radius is physical.
  Level(const wavelet::Wavelet& wavelet, double ball, double radius, const Grid& source,
        const Grid& own, const Grid& finer);

  engine::Scale scale;
  /// From the source: a Gaussian, which unlike the wavelets does not ring.
  engine::Resampler low_pass;
  /// The samples that count as near, and as around, along each axis.
  Index3 near;
  Index3 around;
  /// Means over those.
  engine::Resampler near_mean;
  engine::Resampler around_mean;
  engine::Interpolator to_finer;
};

/// The grids of the read-out. Levels 0 and 1 are read at the voxels. Each wider one is read on the
/// grid of the level below, where it varies slowly enough for the cell's state to be interpolated.
struct Pyramid {
  /// Has at least the fine levels, and reaches a little beyond `max_radius`.
  Pyramid(const wavelet::Wavelet& wavelet, const Grid& image_grid, double max_radius);

  /// For each level, the samples that a box of voxels is interpolated from.
  std::vector<Box> boxes(const Box& voxels) const;
  /// The same. But if the slab below came before, a wider level lacks the planes that only went
  /// into what the two slabs share.
  std::vector<Box> descent_boxes(const Box& slab, bool follows) const;
  /// For one level: boxes() and the samples around them.
  Box needed(int level, const Box& voxels) const;

  /// In its own samples: no voxel depends on a sample of the level that is further away.
  Index3 influence(int level) const;

  int count() const { return static_cast<int>(levels.size()); }

  /// The finest level holds most of the samples and has the least angular detail to give, so its
  /// wavelet is of degree 2.
  const wavelet::Wavelet& wavelet_of(int level) const { return wavelets[level == 0 ? 0 : 1]; }

  std::array<wavelet::Wavelet, 2> wavelets;
  Grid image;
  /// The grid of the first wide level.
  Grid overview;
  std::vector<Level> levels;
};

}  // namespace orisco::vessel::readout
