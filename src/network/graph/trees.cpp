#include <algorithm>
#include <queue>
#include <tuple>

#include "orisco/network/network.h"

namespace orisco {
namespace {

/// A root is near a vessel within so many of its radii, and of its points' steps on top.
constexpr double near_in_radii = 1.5;
constexpr double near_in_steps = 3;
/// A point that is less likely vessel than this resists no more than one that is so likely.
constexpr double least_confidence = 0.05;

/// By the distance in widths, so that a speck in the wall of a wide vessel does not win.
Network::Root root_near(const Network& network, const Vector3& position) {
  Network::Root root;
  double least = HUGE_VAL;
  for (int branch = 0; branch < std::ssize(network.branches); ++branch) {
    const std::vector<Network::Point>& points = network.branches[branch].points;
    const double step = length(points[1].position - points[0].position);
    for (int point = 0; point < std::ssize(points); ++point) {
      const double near = near_in_radii * points[point].radius + near_in_steps * step;
      if (const double away = length(points[point].position - position) / near; away < least) {
        least = away;
        root = {branch, point, away <= 1};
      }
    }
  }
  return root;
}

/// Along the points of a branch from one index to another.
struct Way {
  Way(const Network::Branch& branch, int first, int last) {
    for (int i = std::min(first, last); i < std::max(first, last); ++i) {
      const Network::Point& a = branch.points[i];
      const Network::Point& b = branch.points[i + 1];
      const double step = orisco::length(b.position - a.position);
      const double confidence = std::max((a.confidence + b.confidence) / 2, least_confidence);
      length += step;
      resistance += step / std::pow(confidence * (a.radius + b.radius) / 2, 4);
    }
  }

  double length = 0;
  /// Poiseuille's, with each radius reduced by the doubt that there is a vessel.
  double resistance = 0;
};

/// A node, as a tree reaches it through a branch.
struct Arrival {
  bool operator>(const Arrival& other) const {
    return std::tie(resistance, node, branch) >
           std::tie(other.resistance, other.node, other.branch);
  }

  double resistance;
  double distance;
  int node;
  int branch;
};

/// Gives a branch between two trees to the one that holds most of it, up to its weakest point.
/// `onwards` is the lineage of what starts at each node.
void settle_links(Network& network, const std::vector<std::optional<Network::Lineage>>& onwards) {
  for (Network::Branch& branch : network.branches) {
    const auto& first = onwards[branch.from];
    const auto& last = onwards[branch.to];
    if (first && last && first->tree != last->tree && branch.lineage && branch.lineage->parent) {
      const auto weakest = std::ranges::min_element(
          branch.points, {},
          [](const Network::Point& point) { return point.confidence * point.radius; });
      branch.lineage =
          2 * (weakest - branch.points.begin()) >= std::ssize(branch.points) ? first : last;
    }
  }
}

}  // namespace

void grow_trees(Network& network, const std::vector<Vector3>& roots) {
  network.roots.clear();
  std::vector<std::vector<int>> branches_at(network.nodes.size());
  for (int i = 0; i < std::ssize(network.branches); ++i) {
    network.branches[i].lineage.reset();
    branches_at[network.branches[i].from].push_back(i);
    branches_at[network.branches[i].to].push_back(i);
  }
  const auto last_of = [](const Network::Branch& branch) {
    return static_cast<int>(branch.points.size()) - 1;
  };
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> queue;
  for (int tree = 0; tree < std::ssize(roots) && !network.branches.empty(); ++tree) {
    const Network::Root root = network.roots.emplace_back(root_near(network, roots[tree]));
    Network::Branch& branch = network.branches[root.branch];
    // Of two roots on one branch, the first gets it.
    if (!branch.lineage) {
      branch.lineage = {tree};
      for (const auto& [node, end] : {std::pair{branch.from, 0}, {branch.to, last_of(branch)}}) {
        const Way way(branch, root.point, end);
        queue.push({way.resistance, way.length, node, root.branch});
      }
    }
  }
  // Dijkstra's order: a node goes to the tree that resists least, with the branches that are left.
  std::vector<std::optional<Network::Lineage>> onwards(network.nodes.size());
  while (!queue.empty()) {
    const Arrival arrival = queue.top();
    queue.pop();
    if (onwards[arrival.node]) {
      continue;
    }
    const Network::Lineage before = network.branches[arrival.branch].lineage.value();
    onwards[arrival.node] = {before.tree, arrival.branch, before.generation + 1, arrival.distance};
    for (const int index : branches_at[arrival.node]) {
      Network::Branch& branch = network.branches[index];
      if (!branch.lineage) {
        branch.lineage = onwards[arrival.node];
        const Way way(branch, 0, last_of(branch));
        queue.push({arrival.resistance + way.resistance, arrival.distance + way.length,
                    branch.from == arrival.node ? branch.to : branch.from, index});
      }
    }
  }
  settle_links(network, onwards);
}

}  // namespace orisco
