#pragma once

#include "orisco/vessel/maps.h"
#include "orisco/vessel/readout/pyramid/level_maps.h"

namespace orisco::vessel::readout {

/// The direction of the vessel at a voxel, along the grid's axes and of no particular length.
/// It is interpolated between the samples and the levels near the radius, in median spacings.
Direction direction_at(const Pyramid& pyramid, const std::vector<LevelMaps>& levels,
                       const Index3& voxel, double radius);

}  // namespace orisco::vessel::readout
