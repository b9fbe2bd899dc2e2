#include "orisco/network/graph/nodes.h"

#include <Eigen/Cholesky>

#include "orisco/lumen/section.h"
#include "orisco/network/graph/centring.h"

namespace orisco::network {
namespace {

/// How far an arm's first clear sample is sought: in the node's radii, and voxels on top.
constexpr double arm_radii = 3;
constexpr double arm_voxels = 5;

/// Two arms are one vessel if their headings are opposite to within this chord, their axes meet to
/// within a voxel and this share of their distance, and the logarithms of their radii agree to
/// this.
constexpr double most_kink = 0.7;
constexpr double most_drift = 0.2;
constexpr double most_radius_change = 0.5;
/// The sine below which two axes count as parallel.
constexpr double least_crossing = 0.3;
/// In the radii of both: a link between two forks that is shorter lies where two vessels touch.
constexpr double longest_contact = 1.3;

/// In the meeting point: the weight of staying, the least of a thin arm, and that of an unclear
/// one.
constexpr double inertia = 0.01;
constexpr double least_arm_size = 0.3;
constexpr double unclear_arm_weight = 0.05;
/// How far a junction may move: in its radii, and voxels on top.
constexpr double furthest_move_radii = 1.5;
constexpr double furthest_move_voxels = 2;
/// In voxels: junctions of thin vessels that lie closer than this are one.
constexpr double closest_junctions = 2.5;

/// A branch's first clear sample, as seen from a node.
struct Arm {
  Graph::End end;
  int steps;
  Vector3 position;
  /// Away from the node.
  Vector3 heading;
  double radius;
  /// If not, no sample near the node is, and this one stands in.
  bool clear;
};

double widest_at(const Graph& graph, const Graph::Ends& ends) {
  double widest = 0;
  for (const Graph::End end : ends) {
    widest = std::max(widest, graph.at(end, 0).radius);
  }
  return widest;
}

/// It never lies beyond the middle of the branch.
Arm arm_at(const Graph& graph, Graph::End end, double node_radius) {
  const int most = std::min(static_cast<int>(arm_radii * node_radius + arm_voxels),
                            (graph.samples(end) - 1) / 2);
  int steps = 0;
  while (steps < most && !(graph.at(end, steps).clear && graph.at(end, steps + 1).clear)) {
    ++steps;
  }
  const Sample& sample = graph.at(end, steps);
  return {end,
          steps,
          sample.position,
          graph.heading(end, std::min(steps + 1, graph.samples(end) - 1)),
          sample.radius,
          sample.clear};
}

/// How far two arms are from being one straight vessel; up to 1 is near enough.
double mismatch(const Arm& a, const Arm& b) {
  const Vector3 chord = a.position - b.position;
  const Vector3 axis = a.heading - b.heading;
  if (dot(chord, axis) <= 0) {
    return HUGE_VAL;
  }
  const double sideways = length(cross(chord, normalized(axis)));
  return std::max({length(a.heading + b.heading) / most_kink,
                   sideways / (1 + most_drift * length(chord)),
                   std::abs(std::log(a.radius / b.radius)) / most_radius_change});
}

/// Whether the axis from the first arm to the second keeps away from that of the other two.
bool pass_each_other(const std::array<Arm, 4>& arms) {
  const auto [a, b, c, d] = arms;
  const Vector3 first = normalized(b.position - a.position);
  const Vector3 second = normalized(d.position - c.position);
  const Vector3 between = 0.5 * (a.position + b.position - c.position - d.position);
  const Vector3 normal = cross(first, second);
  const double apart = length(normal) > least_crossing ? std::abs(dot(between, normalized(normal)))
                                                       : length(cross(between, first));
  return apart > std::max(0.25 * (a.radius + b.radius + c.radius + d.radius), 1.0);
}

/// Joins four arms in pairs, if they are two vessels that pass.
bool part(Graph& graph, const std::vector<Arm>& arms) {
  const auto worse_pair = [](const std::array<Arm, 4>& a) {
    return std::max(mismatch(a[0], a[1]), mismatch(a[2], a[3]));
  };
  const std::array pairings{std::array{arms[0], arms[1], arms[2], arms[3]},
                            std::array{arms[0], arms[2], arms[1], arms[3]},
                            std::array{arms[0], arms[3], arms[1], arms[2]}};
  const auto& best = *std::ranges::min_element(pairings, {}, worse_pair);
  if (!(worse_pair(best) <= 1) || !pass_each_other(best)) {
    return false;
  }
  for (const int i : {0, 2}) {
    const int node = graph.node_count++;
    for (const Arm& arm : {best[i], best[i + 1]}) {
      graph.replace_end(arm.end, arm.steps, 0.5 * (best[i].position + best[i + 1].position));
      graph.node(arm.end) = node;
    }
  }
  return true;
}

/// The point nearest to the arms' lines. The thinner and further an arm is, the less it counts.
Vector3 meeting_point(const std::vector<Arm>& arms, const Vector3& start, double node_radius) {
  const auto column = [](const Vector3& v) { return Eigen::Vector3d(v.x, v.y, v.z); };
  const double widest = std::ranges::max(arms, {}, &Arm::radius).radius;
  Eigen::Matrix3d matrix = inertia * Eigen::Matrix3d::Identity();
  Eigen::Vector3d pull = Eigen::Vector3d::Zero();
  for (const Arm& arm : arms) {
    const double size = std::clamp(arm.radius / widest, least_arm_size, 1.0);
    const double weight = (arm.clear ? 1 : unclear_arm_weight) * size * size /
                          (1 + std::pow(arm.steps / (3 + node_radius), 2));
    const Eigen::Vector3d axis = column(arm.heading);
    const Eigen::Matrix3d across = weight * (Eigen::Matrix3d::Identity() - axis * axis.transpose());
    matrix += across;
    pull += across * column(arm.position - start);
  }
  const Eigen::Vector3d shift = matrix.llt().solve(pull);
  const double share = std::min(
      1.0, (furthest_move_radii * node_radius + furthest_move_voxels) / (shift.norm() + 1e-9));
  return start + share * Vector3{shift[0], shift[1], shift[2]};
}

Vector3 tip_of(const Arm& arm, const Evidence& evidence, const Lattice& lattice) {
  return lumen::tip_beyond({arm.position, arm.radius}, -1 * arm.heading,
                           arm.steps + arm_radii * (arm.radius + 1), evidence, lattice);
}

/// Where a node belongs, and up to which sample it takes the place of each arm.
struct Move {
  Vector3 place;
  std::vector<Arm> arms;
};

Move move_of(const Graph& graph, const Graph::Ends& ends, const Evidence& evidence,
             const Lattice& lattice) {
  const double radius = widest_at(graph, ends);
  std::vector<Arm> arms;
  std::ranges::transform(ends, std::back_inserter(arms),
                         [&](Graph::End end) { return arm_at(graph, end, radius); });
  const Vector3 place = lattice.clamped(
      arms.size() == 1 ? tip_of(arms[0], evidence, lattice)
                       : meeting_point(arms, graph.at(ends[0], 0).position, radius));
  for (Arm& arm : arms) {
    while (arm.steps < (graph.samples(arm.end) - 1) / 2 &&
           dot(graph.at(arm.end, arm.steps).position - place, arm.heading) < 0.5) {
      ++arm.steps;
    }
  }
  return {place, std::move(arms)};
}

}  // namespace

void part_crossings(Graph& graph) {
  const std::vector<Graph::Ends> ends = graph.ends();
  std::vector<bool> parted(ends.size());
  const auto try_to_part = [&](const std::vector<int>& nodes, int link) {
    std::vector<Arm> arms;
    for (const int node : nodes) {
      for (const Graph::End end : ends[node]) {
        if (end.edge != link && !parted[node]) {
          arms.push_back(arm_at(graph, end, widest_at(graph, ends[node])));
        }
      }
    }
    const bool done = arms.size() == 4 && part(graph, arms);
    std::ranges::for_each(nodes, [&](int node) { parted[node] = parted[node] || done; });
    return done;
  };
  for (int node = 0; node < std::ssize(ends); ++node) {
    try_to_part({node}, -1);
  }
  const auto is_fork = [&](int node) {
    return node < std::ssize(ends) && !parted[node] && ends[node].size() == 3;
  };
  for (int link = 0; link < std::ssize(graph.edges); ++link) {
    const auto [a, b] = graph.edges[link].nodes;
    if (a != b && is_fork(a) && is_fork(b) &&
        length_of(graph.edges[link].path) <
            longest_contact * (widest_at(graph, ends[a]) + widest_at(graph, ends[b])) + 2 &&
        try_to_part({a, b}, link)) {
      graph.edges[link].path.clear();
    }
  }
  graph.tidy();
}

void merge_junctions(Graph& graph) {
  const std::vector<Graph::Ends> ends = graph.ends();
  std::vector<std::pair<double, int>> links;
  for (int edge = 0; edge < std::ssize(graph.edges); ++edge) {
    const auto [a, b] = graph.edges[edge].nodes;
    const double reach =
        std::max({widest_at(graph, ends[a]), widest_at(graph, ends[b]), closest_junctions});
    const double share = length_of(graph.edges[edge].path) / reach;
    if (a != b && ends[a].size() > 2 && ends[b].size() > 2 && share < 1) {
      links.emplace_back(share, edge);
    }
  }
  std::ranges::sort(links);
  // A node merges once, lest a row of side branches shrink to a point.
  std::vector<bool> merged(ends.size());
  for (const auto& [share, link] : links) {
    const auto [a, b] = graph.edges[link].nodes;
    if (merged[a] || merged[b]) {
      continue;
    }
    merged[a] = merged[b] = true;
    const Vector3 middle =
        0.5 * (graph.at({link, 0}, 0).position + graph.at({link, 1}, 0).position);
    for (const int node : {a, b}) {
      for (const Graph::End end : ends[node]) {
        graph.at(end, 0).position = middle;
        graph.node(end) = a;
      }
    }
    graph.edges[link].path.clear();
  }
  graph.tidy();
}

void place_nodes(Graph& graph, const Evidence& evidence, const Lattice& lattice,
                 engine::Scheduler& scheduler) {
  const std::vector<Graph::Ends> ends = graph.ends();
  std::vector<Move> moves(ends.size());
  scheduler.run(graph.node_count, 0, [&](int node, int /*thread*/) {
    moves[node] = move_of(graph, ends[node], evidence, lattice);
  });
  for (const auto& [place, arms] : moves) {
    for (const Arm& arm : arms) {
      graph.replace_end(arm.end, std::max(arm.steps, 1), place);
    }
  }
  smooth_paths(graph, lumen::Samples::centred, scheduler);
}

}  // namespace orisco::network
