#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/engine/volume.h"

namespace orisco::engine {

/// Fills a view of one plane with the largest value of `image` within `reach` voxels along each
/// axis. Voxels beyond the image's box do not count. `scratch` takes about two planes.
/// If `negated`, it is the largest of the negated image.
void dilate_plane(View<const float> image, const Index3& reach, View<float> plane, Scratch& scratch,
                  bool negated = false);

/// The largest, and the smallest, value within `reach` for each voxel of a box.
Volume<float> dilated(View<const float> image, const Index3& reach, const Box& box,
                      Scheduler& scheduler);
Volume<float> eroded(View<const float> image, const Index3& reach, const Box& box,
                     Scheduler& scheduler);

/// The voxels of a grid that span a length along each axis, rounded to the nearest.
Index3 reach_of(const Grid& grid, double length);

}  // namespace orisco::engine
