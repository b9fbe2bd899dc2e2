#pragma once

#include "orisco/lumen/course.h"

namespace orisco::lumen {

/// The evidence across a vessel: its centroid, and the radius of its area, which may be 0.
struct Section {
  Vector3 centre;
  double radius;
  /// Whether the vessel goes on beyond the disc that was read.
  bool spills = false;
};

/// Through a sample and across a unit axis, to a little beyond the sample's radius.
Section section_at(const Sample& sample, const Vector3& axis, const Evidence& evidence,
                   const Lattice& lattice);

/// The connected part, in a plane, of the voxels that are more likely vessel than not.
struct Slice {
  Vector3 centre;
  double area = 0;
  /// Whether it ends within the distance that it was followed for.
  bool is_whole = true;
};

/// Through a position and across a unit axis, as far as `most` from there. Unlike a Section it may
/// have any shape, but it takes in all that touches the vessel.
Slice slice_at(const Vector3& position, const Vector3& axis, double most, const Evidence& evidence,
               const Lattice& lattice);

/// Follows a vessel from a sample for at most a length, to the centre of its cap or to a face of
/// the image.
Vector3 tip_beyond(const Sample& start, const Vector3& heading, double most,
                   const Evidence& evidence, const Lattice& lattice);

}  // namespace orisco::lumen
