#pragma once

#include "orisco/engine/lattice.h"
#include "orisco/engine/volume.h"
#include "orisco/vessel/vesselness.h"

/// Following one vessel. Lengths are those of the scan's engine::Lattice.
namespace orisco::tracing {

using engine::Lattice;
using engine::operator+;

/// What the scan and the model show within a box.
struct Surroundings {
  /// The settings must be complete.
  Surroundings(const Scan& scan, const VesselnessSettings& settings, const Box& box,
               const Execution& execution);

  /// With what a search in them takes.
  static std::size_t bytes(const Box& box);

  Lattice lattice;
  /// Whether what is brighter than the lumen may be calcium, as in CT.
  bool shows_calcium;
  /// With the vessels bright; not finite where voxels take no part.
  engine::Volume<float> greys;
  engine::Volume<float> probability;
  /// Along the index axes; zero where there is no vessel.
  engine::Volume<std::array<float, 3>> directions;
};

/// What the scan shows at a point that a user gave.
struct Click {
  Click(const Surroundings& around, const Vector3& at);

  Vector3 position;
  /// The grey values of the lumen there, and of the tissue around it.
  double level;
  double background;
  /// About the standard deviation of that tissue.
  double spread = 0;
  double radius;
  /// Whether the model takes it for a vessel, and whether it is clearly brighter than that tissue.
  bool is_likely;
  bool stands_out;
  /// Whether it is not likely itself, but a vessel lies within a few voxels.
  bool is_beside_a_vessel;
};

}  // namespace orisco::tracing
