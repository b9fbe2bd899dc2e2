#pragma once

#include <vector>

#include "orisco/numeric/vector3.h"

namespace orisco::network {

struct Sample {
  Vector3 position;
  double radius = 0;
  /// Whether the cross-section here shows this vessel alone, and whole.
  bool clear = true;
  bool bridged = false;
};

using Path = std::vector<Sample>;

double length_of(const Path& path);

/// The unit direction in which the path runs at a sample.
Vector3 tangent_at(const Path& path, int index);

/// The same course in even steps of about a voxel, between the same ends.
Path resampled(const Path& path);

enum class Tips { pinned, free };

/// Smooths the positions over a length that grows with the radius. Samples that are not clear
/// count for little, so the path runs on through them as it came.
void smooth_course(Path& path, Tips tips);

/// Smooths the radii of the clear samples, and continues them to the others, if there are any.
void smooth_radii(Path& path);

}  // namespace orisco::network
