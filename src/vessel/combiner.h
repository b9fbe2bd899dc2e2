#pragma once

#include "orisco/vessel/ladder.h"
#include "orisco/vessel/scale.h"
#include "orisco/vessel/vesselness.h"

namespace orisco::vessel {

/// Builds the final maps from the scales, one after the other, so that memory does not grow with
/// their number. Calls for boxes that do not overlap may run at once.
class Combiner {
 public:
  /// The ladder must outlive the combiner.
  Combiner(const VesselnessMaps& maps, const Ladder& ladder);

  /// Takes in a piece of a scale. Each voxel must get its rungs in rising order.
  void add(int rung, const ScaleMaps& piece) const;

  /// Completes a box that has had all its rungs.
  void finish(const Box& box, const Scan& scan, std::optional<double> contrast) const;

 private:
  void track_radius(int rung, const ScaleMaps& piece, const Box& box) const;
  void track_direction(int rung, const ScaleMaps& piece, const Box& box) const;

  VesselnessMaps maps_;
  const Ladder& ladder_;
  /// For the radius: the last rung's response, and the largest sum over two adjacent rungs.
  engine::Volume<float> previous_;
  engine::Volume<float> best_pair_;
  /// For the direction: the largest response.
  engine::Volume<float> best_;
};

}  // namespace orisco::vessel
