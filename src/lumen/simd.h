#pragma once

#include <span>

#include "orisco/lumen/course.h"

/// The inner loops of measuring a lumen, on the widest vector unit of the processor.
namespace orisco::lumen::simd {

/// Each value becomes its error function, to 3e-7. They must come in fours.
void apply_erf(std::span<double> values);

/// A flat cylinder. Its rim is the part within a voxel of its wall.
struct Disc {
  Vector3 centre;
  Vector3 axis;
  double radius;
  double half_thickness;
};

struct DiscSums {
  /// Of the evidence's bytes, each times its distance from the nearer flat side.
  double mass = 0;
  /// About the centre.
  Vector3 moment;
  /// The voxels of the rim, also beyond the image; and those of them whose byte exceeds `sure`.
  double in_rim = 0;
  double sure_in_rim = 0;
};

DiscSums sum_disc(const Disc& disc, std::uint8_t sure, const Evidence& evidence,
                  const Lattice& lattice);

}  // namespace orisco::lumen::simd
