#include <algorithm>
#include <queue>
#include <tuple>

#include "orisco/network/graph/territories.h"

namespace orisco {
namespace {

/// A root is near a vessel within so many of its radii, and of its points' steps on top.
constexpr double near_in_radii = 1.5;
constexpr double near_in_steps = 3;
/// The least confidence that a step counts with. A line may cut a corner of its mask, and a closed
/// gap shows little of its vessel.
constexpr double least_in_the_mask = 0.6;
constexpr double least_in_a_gap = 0.2;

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
      const double confidence = std::max((a.confidence + b.confidence) / 2,
                                         a.bridged ? least_in_a_gap : least_in_the_mask);
      length += step;
      resistance += step / std::pow(confidence * (a.radius + b.radius) / 2, 4);
    }
  }

  double length = 0;
  /// Poiseuille's, with each radius reduced by the probability that there is no vessel.
  double resistance = 0;
};

/// A node, as a tree reaches it through a branch.
struct Arrival {
  bool operator>(const Arrival& other) const {
    return std::tie(leaps, resistance, node, branch) >
           std::tie(other.leaps, other.resistance, other.node, other.branch);
  }

  int leaps;
  double resistance;
  double distance;
  int node;
  int branch;
  int tree;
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

/// In Dijkstra's order: within its territory, a tree takes the way that resists least, and leaps
/// only to what it cannot reach else.
void spread_from_roots(Network& network, const network::Territories& territories) {
  std::vector<std::vector<int>> branches_at(network.nodes.size());
  for (int i = 0; i < std::ssize(network.branches); ++i) {
    network.branches[i].lineage.reset();
    branches_at[network.branches[i].from].push_back(i);
    branches_at[network.branches[i].to].push_back(i);
  }
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> queue;
  const auto pass_along = [&](int index, int point, const Arrival& before) {
    const Network::Branch& branch = network.branches[index];
    const int last = static_cast<int>(branch.points.size()) - 1;
    for (const auto& [node, end] : {std::pair{branch.from, 0}, {branch.to, last}}) {
      const Way way(branch, point, end);
      queue.push({before.leaps, before.resistance + way.resistance, before.distance + way.length,
                  node, index, before.tree});
    }
  };
  for (int tree = 0; tree < std::ssize(network.roots); ++tree) {
    // Of two roots on one branch, the first gets it.
    if (const Network::Root& root = network.roots[tree]; !network.branches[root.branch].lineage) {
      network.branches[root.branch].lineage = {tree};
      pass_along(root.branch, root.point, {0, 0, 0, 0, root.branch, tree});
    }
  }

  std::vector<std::optional<Network::Lineage>> onwards(network.nodes.size());
  while (!queue.empty()) {
    const Arrival arrival = queue.top();
    queue.pop();
    if (onwards[arrival.node] || territories.trees[arrival.node] != arrival.tree) {
      continue;
    }
    const int generation = network.branches[arrival.branch].lineage.value().generation + 1;
    onwards[arrival.node] = {arrival.tree, arrival.branch, generation, arrival.distance};
    for (const int index : branches_at[arrival.node]) {
      if (Network::Branch& branch = network.branches[index]; !branch.lineage) {
        branch.lineage = onwards[arrival.node];
        pass_along(index,
                   branch.from == arrival.node ? 0 : static_cast<int>(branch.points.size()) - 1,
                   arrival);
      }
    }
    for (auto [leap, end] = territories.leaps.equal_range(arrival.node); leap != end; ++leap) {
      queue.push({arrival.leaps + 1, arrival.resistance, arrival.distance + leap->second.length,
                  leap->second.to_node, arrival.branch, arrival.tree});
    }
  }
  settle_links(network, onwards);
}

}  // namespace

void grow_trees(Network& network, const std::vector<Vector3>& roots) {
  network.roots.clear();
  for (std::size_t i = 0; i < roots.size() && !network.branches.empty(); ++i) {
    network.roots.push_back(root_near(network, roots[i]));
  }
  spread_from_roots(network, network::territories_of(network));
}

}  // namespace orisco
