#include <algorithm>
#include <numbers>

#include "orisco/network/measure/summing.h"

namespace orisco {
namespace {

/// A branch's direction is its chord from the junction, over so many radii of the widest arm there
/// and of its own. Nearer, the line lies within its parent; further, it has bent.
constexpr double chord_in_parents = 2;
constexpr double chord_in_own_radii = 4;

/// Of a branch as it leaves one of its nodes.
Vector3 chord_from(const Network::Branch& branch, int node, double reach) {
  const auto at = [&](std::size_t steps) {
    return branch.points[branch.from == node ? steps : branch.points.size() - 1 - steps].position;
  };
  // A closed branch comes back.
  const std::size_t last = (branch.points.size() - 1) / (branch.from == branch.to ? 2 : 1);
  std::size_t steps = 1;
  while (steps < last && length(at(steps) - at(0)) < reach) {
    ++steps;
  }
  return at(steps) - at(0);
}

}  // namespace

std::vector<network::Branching> network::branchings_of(const Network& network) {
  const int count = static_cast<int>(network.branches.size());
  std::vector<double> radii(count);
  std::vector<int> widest(network.nodes.size(), -1);
  for (int i = 0; i < count; ++i) {
    radii[i] = measure(network.branches[i]).mean_radius;
    for (const int node : {network.branches[i].from, network.branches[i].to}) {
      widest[node] = widest[node] < 0 || radii[i] > radii[widest[node]] ? i : widest[node];
    }
  }
  std::vector<Branching> result(count, {NAN, 0});
  for (int i = 0; i < count; ++i) {
    const Network::Branch& branch = network.branches[i];
    int node = radii[widest[branch.from]] >= radii[widest[branch.to]] ? branch.from : branch.to;
    int parent = widest[node];
    if (branch.lineage) {
      parent = branch.lineage->parent.value_or(i);
      const Network::Branch& before = network.branches[parent];
      node = branch.from == before.from || branch.from == before.to ? branch.from : branch.to;
    }
    if (parent != i) {
      const auto chord = [&](int arm) {
        return chord_from(network.branches[arm], node,
                          chord_in_parents * radii[widest[node]] + chord_in_own_radii * radii[arm]);
      };
      const double turn =
          std::atan2(length(cross(chord(parent), chord(i))), -dot(chord(parent), chord(i)));
      result[i] = {turn * 180 / std::numbers::pi, node};
    }
  }
  return result;
}

std::vector<double> branching_angles(const Network& network) {
  std::vector<double> angles;
  std::ranges::transform(network::branchings_of(network), std::back_inserter(angles),
                         &network::Branching::angle);
  return angles;
}

}  // namespace orisco
