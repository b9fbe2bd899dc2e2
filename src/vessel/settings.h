#pragma once

#include "orisco/vessel/vesselness.h"

namespace orisco::vessel {

/// The radii that a grid can hold: from one voxel across to as wide as the image.
Interval radius_limits(const Grid& grid);

/// The radii that the settings give, with each unset end as far out as an estimate may put it.
Interval widest_radii(const VesselnessSettings& settings, const Grid& grid);

/// The voxels along each axis beyond which the scan changes a result by less than 1e-3 of its peak.
Index3 overlap(const VesselnessSettings& settings, const Grid& grid);

/// A vesselness on the scale from 0 to 1 that VesselnessSettings::contrast asks for.
inline float share_of(double contrast, float vesselness) {
  return static_cast<float>(std::min(vesselness / contrast, 1.0));
}

}  // namespace orisco::vessel
