#pragma once

#include <memory>

#include "orisco/network/graph/graph.h"

namespace orisco::network {

/// Finds samples by place, as they were when it was made. Threads may share it.
class Neighbours {
 public:
  struct Ball {
    Vector3 centre;
    double radius;
    int edge;
    int index;
  };

  explicit Neighbours(const Graph& graph);
  ~Neighbours();

  /// The samples whose ball comes within `reach` of a position.
  std::vector<Ball> near(const Vector3& position, double reach) const;

  /// Of the nearest ball, and negative within one. There must be a ball.
  double distance_to_wall(const Vector3& position) const;

 private:
  struct Tree;
  std::vector<Ball> balls_;
  std::unique_ptr<Tree> tree_;
};

}  // namespace orisco::network
