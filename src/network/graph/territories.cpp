#include "orisco/network/graph/territories.h"

#include <algorithm>
#include <set>

#include "orisco/network/graph/arborescence.h"
#include "orisco/network/graph/neighbours.h"

namespace orisco::network {
namespace {

/// Costs count in logarithms of the factor by which a node's widest arm exceeds the one that feeds
/// it. A turn right back costs so much, and a right angle half of that.
constexpr double reversal_cost = 2.5;
/// For each such logarithm by which a branch narrows or fades at its weakest point.
constexpr double waist_cost = 0.3;
/// Of any leap, and of each radius of its length. A longer one is not tried.
constexpr double leap_cost = 0.5;
constexpr double leap_cost_per_radius = 0.1;
constexpr double longest_leap = 7;
/// A part that touches no tree joins one only by a leap that costs less, and only if it has so many
/// junctions, which show its direction.
constexpr double detached_cost = 1.4;
constexpr int fewest_junctions = 2;
/// Dearer than any way through the network.
constexpr double unfed_cost = 1e3;
/// A branch's heading is that over so many of its radii, and points on top.
constexpr double heading_radii = 4;
constexpr int heading_points = 4;

/// A branch as it leaves a node.
struct Outlet {
  int branch;
  int far_node;
  double radius;
  /// Shorter than a unit vector where the branch is too short to tell.
  Vector3 heading;
};

std::vector<std::vector<Outlet>> outlets_of(const Network& network) {
  std::vector<std::vector<Outlet>> outlets(network.nodes.size());
  for (int i = 0; i < std::ssize(network.branches); ++i) {
    const auto& [from, to, points] = network.branches[i];
    const BranchMeasures measures = measure(network.branches[i]);
    const int last = static_cast<int>(points.size()) - 1;
    const double step = measures.length / last + 1e-12;
    const auto reach = static_cast<int>(
        std::min<double>(heading_radii * measures.mean_radius / step + heading_points, last));
    const auto heading = [&](const auto& end, const auto& further) {
      const Vector3 chord = further.position - end.position;
      return 1 / (length(chord) + 2 * step) * chord;
    };
    outlets[from].push_back({i, to, measures.mean_radius, heading(points[0], points[reach])});
    outlets[to].push_back(
        {i, from, measures.mean_radius, heading(points[last], points[last - reach])});
  }
  return outlets;
}

/// Of feeding a node by one of its outlets, or by a leap in that form.
double inflow_cost(const Outlet& feeder, const std::vector<Outlet>& outlets) {
  double widest = feeder.radius;
  double turns = 0;
  double areas = 1e-30;
  for (const Outlet& other : outlets) {
    if (&other != &feeder) {
      widest = std::max(widest, other.radius);
      turns += other.radius * other.radius * (1 + dot(feeder.heading, other.heading)) / 2;
      areas += other.radius * other.radius;
    }
  }
  return std::log(widest / feeder.radius) + reversal_cost * turns / areas;
}

double waist_of(const Network::Branch& branch, double radius) {
  constexpr double least_share = 0.1;
  double share = 1;
  for (const Network::Point& point : branch.points) {
    share = std::min(share, point.confidence * point.radius / radius);
  }
  return -std::log(std::max(share, least_share));
}

Graph lines_of(const Network& network) {
  Graph lines;
  for (const Network::Branch& branch : network.branches) {
    Path& path = lines.edges.emplace_back().path;
    for (const Network::Point& point : branch.points) {
      path.push_back({point.position});
    }
  }
  return lines;
}

/// All ways in which a node may be fed. They start at a node, or at a source beyond the last one.
class Feeds {
 public:
  explicit Feeds(const Network& network)
      : network_(network),
        source_(static_cast<int>(network.nodes.size())),
        outlets_(outlets_of(network)),
        parts_(parts_of(network)),
        neighbours_(lines_of(network)) {
    std::set<int> taken;
    for (int tree = 0; tree < std::ssize(network.roots); ++tree) {
      // Of two roots on one branch, the first gets it.
      if (const int index = network.roots[tree].branch; taken.insert(index).second) {
        for (const int node : {network.branches[index].from, network.branches[index].to}) {
          add({source_, node, -unfed_cost}, {.tree = tree});
          rooted_parts_.insert(parts_[node]);
        }
      }
    }
    std::vector<int> junctions(source_);
    for (int node = 0; node < source_; ++node) {
      junctions[parts_[node]] += outlets_[node].size() > 2 ? 1 : 0;
    }
    for (int node = 0; node < source_; ++node) {
      const bool is_rooted = rooted_parts_.contains(parts_[node]);
      add({source_, node, is_rooted ? unfed_cost : detached_cost}, {});
      add_branches(node);
      if (is_rooted || junctions[parts_[node]] >= fewest_junctions) {
        add_leaps(node);
      }
    }
  }

  Territories cheapest() const {
    const std::vector<int> chosen = cheapest_arborescence(arcs_, source_ + 1, source_);
    std::vector<std::vector<int>> fed(source_ + 1);
    for (int node = 0; node < source_; ++node) {
      fed[arcs_[chosen[node]].from].push_back(node);
    }
    Territories territories{std::vector<int>(source_, -1), {}};
    for (std::vector<int> waiting = fed[source_]; !waiting.empty();) {
      const int node = waiting.back();
      waiting.pop_back();
      const int from = arcs_[chosen[node]].from;
      const Origin& origin = origins_[chosen[node]];
      territories.trees[node] = from == source_ ? origin.tree : territories.trees[from];
      if (origin.leap) {
        territories.leaps.emplace(from, *origin.leap);
      }
      waiting.insert(waiting.end(), fed[node].begin(), fed[node].end());
    }
    return territories;
  }

 private:
  struct Origin {
    int tree = -1;
    std::optional<Leap> leap{};
  };

  void add(const Arc& arc, const Origin& origin) {
    arcs_.push_back(arc);
    origins_.push_back(origin);
  }

  void add_branches(int node) {
    for (const Outlet& outlet : outlets_[node]) {
      const double waist = waist_of(network_.branches[outlet.branch], outlet.radius);
      add({outlet.far_node, node, inflow_cost(outlet, outlets_[node]) + waist_cost * waist}, {});
    }
  }

  /// From the nearest point of each branch around.
  void add_leaps(int node) {
    const Vector3 position = network_.nodes[node].position;
    const double radius = std::ranges::max(outlets_[node], {}, &Outlet::radius).radius;
    std::map<int, Neighbours::Ball> nearest;
    for (const Neighbours::Ball& ball : neighbours_.near(position, longest_leap * radius)) {
      Neighbours::Ball& best = nearest.emplace(ball.edge, ball).first->second;
      best = length(ball.centre - position) < length(best.centre - position) ? ball : best;
    }
    for (const auto& [index, ball] : nearest) {
      const Network::Branch& branch = network_.branches[index];
      const double gap = length(ball.centre - position);
      if (gap > 0 && branch.from != node && branch.to != node &&
          rooted_parts_.contains(parts_[branch.from])) {
        Outlet feeder = *std::ranges::find(outlets_[branch.from], index, &Outlet::branch);
        feeder.heading = 1 / gap * (ball.centre - position);
        const int from = 2 * ball.index < std::ssize(branch.points) ? branch.from : branch.to;
        add({from, node,
             inflow_cost(feeder, outlets_[node]) + leap_cost + leap_cost_per_radius * gap / radius},
            {.leap = Leap{node, length(position - network_.nodes[from].position)}});
      }
    }
  }

  const Network& network_;
  int source_;
  std::vector<std::vector<Outlet>> outlets_;
  std::vector<int> parts_;
  std::set<int> rooted_parts_;
  Neighbours neighbours_;
  std::vector<Arc> arcs_;
  /// For each arc.
  std::vector<Origin> origins_;
};

}  // namespace

Territories territories_of(const Network& network) {
  if (network.roots.size() > 1) {
    return Feeds(network).cheapest();
  }
  return {std::vector<int>(network.nodes.size(), 0), {}};
}

}  // namespace orisco::network
