#pragma once

#include "orisco/network/graph/neighbours.h"

namespace orisco::network {

/// The wide vessels of a skeleton, with the bumps that their masks may have.
class RoughWalls {
 public:
  /// In voxels: the least radius of a wide vessel.
  static constexpr double wide = 10;
  /// In a vessel's radii: how far the bumps stand out.
  static constexpr double bumps = 0.7;

  explicit RoughWalls(const Graph& graph);

  /// How far from its axis the bumps of the widest vessel around a sample reach; 0 if there is
  /// none.
  double reach_at(const Sample& sample) const;

 private:
  Neighbours balls_;
};

/// Pruning leaves each junction two arms. So where a wide vessel ends or leaves the image, its line
/// may turn into the last bump, and wander along the wall. This cuts such tails off, and leaves the
/// graph tidy.
void cut_wall_tails(Graph& graph);

}  // namespace orisco::network
