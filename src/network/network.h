#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <tuple>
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
    /// The probability that it lies in a vessel; 1 in a mask that was given.
    double confidence = 1;
  };

  /// A branch's place in the tree of a root.
  struct Lineage {
    /// The index of that root.
    int tree = 0;
    /// The branch before it on the way from the root; none for the root's own.
    std::optional<int> parent{};
    /// The number of junctions on that way.
    int generation = 0;
    /// The length of that way, up to the branch.
    double root_distance = 0;
  };

  struct Branch {
    /// Indices of nodes, which lie exactly at the first and at the last point.
    int from = 0;
    int to = 0;
    /// Two or more, about a voxel apart.
    std::vector<Point> points;
    /// None if no root reaches it.
    std::optional<Lineage> lineage{};
  };

  /// The point of a branch at which a tree starts.
  struct Root {
    int branch = 0;
    int point = 0;
    /// Whether the position that was given lies in or beside that vessel.
    bool is_near = true;
  };

  struct TissuePoint {
    Vector3 position;
    /// To the nearest vessel's wall.
    double distance = 0;
  };

  std::vector<Node> nodes;
  std::vector<Branch> branches;
  /// Of the voxels that took part.
  double searched_volume = 0;
  /// Of the last grow_trees(); none if there is no branch.
  std::vector<Root> roots{};
  /// Spread evenly over what took part and is no vessel.
  std::vector<TissuePoint> tissue{};
  /// The one that the radii were fitted with, as CenterlineSettings::blur.
  std::optional<std::array<double, 3>> blur{};
};

/// "junction", "free", "border" or "ring".
const char* name_of(Network::NodeKind kind);

/// Gives each branch that a root reaches its lineage. A root is a physical point in or near a
/// vessel. Where two trees touch, they part so that each tapers and runs on most evenly.
void grow_trees(Network& network, const std::vector<Vector3>& roots);

/// The radii, the volume and the surface leave out the gaps that were closed, since nothing was
/// measured there. A branch that is all gap has the radii of its ends.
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
  /// Of that tube's wall.
  double surface_area = 0;
  /// The angle by which the line turns, in radians, for each unit of length.
  double mean_curvature = 0;
  /// The mean of the points', weighted by length.
  double confidence = 0;
};

BranchMeasures measure(const Network::Branch& branch);

/// For each branch, in degrees: how far it turns from the course of the vessel that it leaves. That
/// is its parent if it has a lineage, and else the widest branch at either of its junctions. NaN if
/// there is none, or the branch is the widest itself.
std::vector<double> branching_angles(const Network& network);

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
  std::ptrdiff_t branches = 0;
  double searched_volume = 0;
  double surface_area = 0;
  double bridged_length = 0;
  /// For each unit of the searched volume.
  double junction_density = 0;
  /// NaN where there is nothing to measure: the mean of the branching angles; and of the distances
  /// from tissue to the nearest vessel, the mean and the 95th percentile.
  double mean_branching_angle = 0;
  double mean_tissue_distance = 0;
  double far_tissue_distance = 0;
};

NetworkMeasures measure(const Network& network);

/// For each node, the number of its connected part. Parts count from 0, in the order of the nodes.
std::vector<int> parts_of(const Network& network);

/// A structured binding of a point or a branch takes its first three members, however many follow.
template <
    std::size_t Index, typename T, typename Bare = std::decay_t<T>,
    std::enable_if_t<std::is_same_v<Bare, Network::Point> || std::is_same_v<Bare, Network::Branch>,
                     int> = 0>
auto&& get(T&& item) {
  if constexpr (std::is_same_v<Bare, Network::Point>) {
    return std::get<Index>(std::forward_as_tuple(static_cast<T&&>(item).position,
                                                 static_cast<T&&>(item).radius,
                                                 static_cast<T&&>(item).bridged));
  } else {
    return std::get<Index>(std::forward_as_tuple(
        static_cast<T&&>(item).from, static_cast<T&&>(item).to, static_cast<T&&>(item).points));
  }
}

}  // namespace orisco

/// \cond
template <>
struct std::tuple_size<orisco::Network::Point> : std::integral_constant<std::size_t, 3> {};
template <>
struct std::tuple_size<orisco::Network::Branch> : std::integral_constant<std::size_t, 3> {};
template <std::size_t Index>
struct std::tuple_element<Index, orisco::Network::Point>
    : std::tuple_element<Index, std::tuple<orisco::Vector3, double, bool>> {};
template <std::size_t Index>
struct std::tuple_element<Index, orisco::Network::Branch>
    : std::tuple_element<Index, std::tuple<int, int, std::vector<orisco::Network::Point>>> {};
/// \endcond
