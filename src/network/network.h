#pragma once

#include <cstddef>
#include <vector>

#include "orisco/numeric/vector3.h"

namespace orisco {

/// Vessels as a graph, which may have loops. Positions are physical, and lengths are in the unit
/// of the scan's spacing.
struct Network {
  enum class NodeKind {
    /// Three or more ends meet.
    junction,
    free_end,
    /// The vessel leaves the scan, its mask or the region.
    border,
    /// Where a closed branch without any junction starts and ends.
    ring
  };

  struct Node {
    Vector3 position;
    NodeKind kind = NodeKind::free_end;
  };

  struct Point {
    Vector3 position;
    double radius = 0;
    /// Whether it lies in a gap of the vessel mask that was closed.
    bool bridged = false;
  };

  struct Branch {
    /// Indices of nodes, which lie exactly at the first and at the last point.
    int from = 0;
    int to = 0;
    /// Two or more, about a voxel apart.
    std::vector<Point> points;
  };

  std::vector<Node> nodes;
  std::vector<Branch> branches;
  /// Of the voxels that took part.
  double searched_volume = 0;
};

/// "junction", "free", "border" or "ring".
const char* name_of(Network::NodeKind kind);

struct BranchMeasures {
  double length = 0;
  /// Weighted by length.
  double mean_radius = 0;
  double min_radius = 0;
  double max_radius = 0;
  /// Of a tube of these radii, from node to node.
  double volume = 0;
  /// The length over the straight distance between the ends. NaN if the branch is closed.
  double tortuosity = 0;
  double bridged_length = 0;
};

BranchMeasures measure(const Network::Branch& branch);

struct NetworkMeasures {
  double length = 0;
  double volume = 0;
  /// The length and the volume for each unit of the searched volume.
  double length_density = 0;
  double volume_fraction = 0;
  std::ptrdiff_t junctions = 0;
  std::ptrdiff_t free_ends = 0;
  std::ptrdiff_t border_ends = 0;
  /// The fewest branches that must be cut to leave trees.
  std::ptrdiff_t loops = 0;
  /// The connected ones.
  std::ptrdiff_t parts = 0;
};

NetworkMeasures measure(const Network& network);

/// For each node, the number of its connected part. Parts count from 0, in the order of the nodes.
std::vector<int> parts_of(const Network& network);

}  // namespace orisco
