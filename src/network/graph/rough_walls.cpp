#include "orisco/network/graph/rough_walls.h"

#include <optional>

namespace orisco::network {
namespace {

/// In the trunk's radius: a line that is thinner than the first lies in a bump, and one that is
/// thinner than the second has begun to turn into it.
constexpr double thickest_bump = 0.7;
constexpr double thinnest_on_the_axis = 0.9;
/// In the trunk's radius: a tail that keeps so near to its axis is the vessel itself, narrowing.
constexpr double straight_on = 0.5;

Graph balls_of_wide_vessels(const Graph& graph) {
  Graph wide;
  Path& balls = wide.edges.emplace_back().path;
  for (const Graph::Edge& edge : graph.edges) {
    if (std::ranges::all_of(edge.path,
                            [](const Sample& at) { return at.radius < RoughWalls::wide; })) {
      continue;
    }
    for (std::size_t i = 0; i < edge.path.size();
         i += static_cast<std::size_t>(1 + edge.path[i].radius / 3)) {
      if (edge.path[i].radius >= RoughWalls::wide) {
        balls.push_back({edge.path[i].position, (1 + RoughWalls::bumps) * edge.path[i].radius});
      }
    }
  }
  return wide;
}

class TailFinder {
 public:
  explicit TailFinder(const Graph& graph) : graph_(graph), ends_(graph.ends()), walls_(graph) {}

  struct Tail {
    Graph::End end;
    /// Its samples on the trunk's edge, and the edges beyond.
    int steps;
    std::vector<int> edges;
  };

  std::optional<Tail> at(Graph::End end) const {
    const int samples = graph_.samples(end);
    int steps = 0;
    while (steps < samples && is_in_a_bump(graph_.at(end, steps))) {
      ++steps;
    }
    if (steps == 0 || steps == samples || graph_.at(end, steps).radius < RoughWalls::wide) {
      return std::nullopt;
    }
    const double radius = trunk_radius_at(graph_.at(end, steps));
    while (steps < samples && graph_.at(end, steps).radius < thinnest_on_the_axis * radius) {
      ++steps;
    }
    const int further = steps + static_cast<int>(radius);
    const std::optional<std::vector<int>> edges = bumps_beyond(end);
    if (further >= samples || !edges) {
      return std::nullopt;
    }
    const Vector3 last = graph_.at(end, steps).position;
    const Vector3 axis = normalized(last - graph_.at(end, further).position);
    for (int i = 0; i < steps; ++i) {
      if (length(cross(graph_.at(end, i).position - last, axis)) > straight_on * radius) {
        return Tail{end, steps, *edges};
      }
    }
    return std::nullopt;
  }

 private:
  double trunk_radius_at(const Sample& sample) const {
    return walls_.reach_at(sample) / (1 + RoughWalls::bumps);
  }

  bool is_in_a_bump(const Sample& sample) const {
    return sample.radius < thickest_bump * trunk_radius_at(sample);
  }

  /// All edges that lie beyond an end; none unless they lie wholly in bumps.
  std::optional<std::vector<int>> bumps_beyond(Graph::End end) const {
    std::vector<int> edges;
    for (std::vector waiting{end}; !waiting.empty();) {
      const Graph::End from = waiting.back();
      waiting.pop_back();
      for (const Graph::End next : ends_[graph_.node(from)]) {
        if ((next.edge == from.edge && next.side == from.side) ||
            std::ranges::count(edges, next.edge) > 0) {
          continue;
        }
        if (!std::ranges::all_of(graph_.edges[next.edge].path,
                                 [&](const Sample& sample) { return is_in_a_bump(sample); })) {
          return std::nullopt;
        }
        edges.push_back(next.edge);
        waiting.push_back(next.opposite());
      }
    }
    return edges;
  }

  const Graph& graph_;
  std::vector<Graph::Ends> ends_;
  RoughWalls walls_;
};

}  // namespace

RoughWalls::RoughWalls(const Graph& graph) : balls_(balls_of_wide_vessels(graph)) {}

double RoughWalls::reach_at(const Sample& sample) const {
  double widest = 0;
  for (const Neighbours::Ball& ball : balls_.near(sample.position, 0)) {
    widest = std::max(widest, ball.radius);
  }
  return widest;
}

void cut_wall_tails(Graph& graph) {
  std::vector<TailFinder::Tail> tails;
  const TailFinder finder(graph);
  for (int edge = 0; edge < std::ssize(graph.edges); ++edge) {
    for (const int side : {0, 1}) {
      if (std::optional<TailFinder::Tail> tail = finder.at({edge, side})) {
        tails.push_back(std::move(*tail));
      }
    }
  }
  for (const auto& [end, steps, edges] : tails) {
    // The tail at its other end may have left too little.
    if (steps + 2 < graph.samples(end)) {
      graph.replace_end(end, steps + 1, Vector3(graph.at(end, steps).position));
      graph.node(end) = graph.node_count++;
      std::ranges::for_each(edges, [&](int edge) { graph.edges[edge].path.clear(); });
    }
  }
  if (!tails.empty()) {
    graph.tidy();
  }
}

}  // namespace orisco::network
