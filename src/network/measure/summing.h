#pragma once

#include "orisco/network/network.h"

/// What the measures of a whole network and of its regions share.
namespace orisco::network {

/// Adds the step between two points. The mean radius and the confidence are left as sums.
void add_step(BranchMeasures& sums, const Network::Point& from, const Network::Point& to);

inline void add_lengths(NetworkMeasures& sums, const BranchMeasures& branch) {
  sums.length += branch.length;
  sums.volume += branch.volume;
  sums.surface_area += branch.surface_area;
  sums.bridged_length += branch.bridged_length;
}

/// Sets the densities from the sums, and the figures of the branching angles and of the distances
/// from tissue.
void derive_figures(NetworkMeasures& sums, const std::vector<double>& angles,
                    std::vector<float> distances);

struct Branching {
  /// NaN if there is none.
  double angle;
  /// The junction at which it is measured.
  int node;
};

/// For each branch; see branching_angles().
std::vector<Branching> branchings_of(const Network& network);

}  // namespace orisco::network
