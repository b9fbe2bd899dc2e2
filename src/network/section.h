#pragma once

#include "orisco/network/evidence.h"
#include "orisco/network/path.h"

namespace orisco::network {

/// The evidence across a vessel: its centroid, and the radius of its area, which may be 0.
struct Section {
  Vector3 centre;
  double radius;
};

/// Through a sample and across a unit axis, to a little beyond the sample's radius.
Section section_at(const Sample& sample, const Vector3& axis, const Evidence& evidence,
                   const Lattice& lattice);

/// Follows a vessel from a sample for at most a length, to the centre of its cap or to a face of
/// the image.
Vector3 tip_beyond(const Sample& start, const Vector3& heading, double most,
                   const Evidence& evidence, const Lattice& lattice);

}  // namespace orisco::network
