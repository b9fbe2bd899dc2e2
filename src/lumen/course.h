#pragma once

#include <vector>

#include "orisco/segment/evidence.h"

/// A vessel's course and its cross-sections. Lengths are those of an engine::Lattice.
namespace orisco::lumen {

using engine::Bricks;
using engine::Lattice;
using segment::Evidence;

struct Sample {
  Vector3 position;
  double radius = 0;
  /// Whether the cross-section here shows this vessel alone, and whole.
  bool clear = true;
  bool bridged = false;
  /// As in Network::Point, once it is measured.
  float confidence = 1;
};

using Path = std::vector<Sample>;

double length_of(const Path& path);

/// The unit direction in which the path runs at a sample, over so many samples to each side.
Vector3 tangent_at(const Path& path, int index, int reach = 1);

/// The same course in even steps of about a voxel, between the same ends.
Path resampled(const Path& path);

enum class Tips { pinned, free };
/// Centred samples are trusted where they coil tightly. Raw ones lie on voxels.
enum class Samples { raw, centred };

/// Smooths the positions over a length that grows with the radius, without shrinking the bends.
/// Samples that are not clear count for little, so the path runs on through them as it came.
void smooth_course(Path& path, Tips tips, Samples samples = Samples::centred,
                   double stiffness_factor = 1);

/// Smooths the radii of the clear samples as far as their noise demands, so that a narrowing stays.
/// Continues them to the others, if there are any.
void smooth_radii(Path& path);

}  // namespace orisco::lumen
