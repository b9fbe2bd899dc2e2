#include "orisco/network/graph/bridging.h"

#include <optional>

#include "orisco/network/graph/links.h"
#include "orisco/path/search.h"

namespace orisco::network {
namespace {

constexpr path::Steering steering{.step_length = 1.5, .turn = 0.4};
/// The cost of a path: what it may come to, and its parts for a voxel's length and for a turn.
constexpr double most_cost = 10;
constexpr double length_cost = 0.3;
constexpr double turn_cost = 0.7;
/// Bounds the time for an end in a wide haze.
constexpr std::size_t most_states = 600;
/// A path has arrived where it is this near to a vessel's wall, and this likely in one.
constexpr double arrival_distance = 0.7;
constexpr double arrival_probability = 0.3;
/// In radii with a voxel on top: a vessel cannot meet itself in a shorter loop.
constexpr double shortest_loop = 10;

/// For a voxel's length: the negated logarithm of the probability, against even odds. The floor
/// lets a path last for under three voxels without any evidence.
double evidence_cost(double probability) {
  constexpr double floor = 0.02;
  return std::max(-std::log((probability + floor) / 0.5), 0.0);
}

/// What a voxel's length speaks for a faint vessel that goes on, and the least that it takes.
double support(double probability) {
  constexpr double faintest = 0.02;
  return evidence_cost(faintest) - evidence_cost(probability);
}
constexpr double least_support = 0.7;

class GapSearch {
 public:
  GapSearch(const Graph& graph, const Neighbours& neighbours, const Evidence& evidence,
            const Lattice& lattice)
      : graph_(graph), neighbours_(neighbours), evidence_(evidence), lattice_(lattice) {}

  std::optional<Link> from(Graph::End start) const {
    const Sample& tip = graph_.at(start, 0);
    path::Search search(steering);
    search.start_from({tip.position, -1 * graph_.heading(start, 1)});
    std::vector<Step> steps{{0, 0}};
    std::size_t best = 0;
    for (auto index = search.next(); index && search.visited() <= most_states;
         index = search.next()) {
      const path::Search::State state = search[*index];
      const Step step = steps[*index];
      if (step.probability > arrival_probability) {
        if (const auto goal = goal_at(state.pose.position, start)) {
          return Link{state.cost, start, path_of(search.positions_to(state.previous), tip, true),
                      goal};
        }
      }
      best = step.support > steps[best].support ? *index : best;
      search.expand(*index, [&](const path::Pose& pose, bool turns) {
        const double probability = probability_at(evidence_, lattice_, pose.position);
        const double turning = turns ? turn_cost : 0;
        const double cost =
            turning + steering.step_length * (length_cost + evidence_cost(probability));
        if (state.cost + cost >= most_cost ||
            !evidence_.contains(lattice_.nearest(pose.position))) {
          return HUGE_VAL;
        }
        const bool beyond_cap =
            length(pose.position - tip.position) > tip.radius + lattice_.width(pose.heading);
        const double gain =
            (beyond_cap ? steering.step_length * support(probability) : 0) - turning;
        steps.push_back({probability, step.support + gain});
        return cost;
      });
    }
    if (steps[best].support < least_support) {
      return std::nullopt;
    }
    return Link{HUGE_VAL, start, path_of(search.positions_to(best), tip, false), std::nullopt};
  }

 private:
  /// For each state of a search. The support is that of its whole path.
  struct Step {
    double probability;
    double support;
  };

  /// The nearest sample whose vessel holds the position, and is not the stretch it came from.
  std::optional<Neighbours::Ball> goal_at(const Vector3& position, Graph::End start) const {
    std::vector<Neighbours::Ball> balls = neighbours_.near(position, arrival_distance);
    std::erase_if(balls, [&](const Neighbours::Ball& ball) {
      return ball.edge == start.edge &&
             std::abs(ball.index - graph_.index(start, 0)) < shortest_loop * (ball.radius + 1);
    });
    const auto nearest = std::ranges::min_element(balls, {}, [&](const Neighbours::Ball& ball) {
      return std::tuple{length(ball.centre - position), ball.edge, ball.index};
    });
    return nearest == balls.end() ? std::nullopt : std::optional(*nearest);
  }

  static Path path_of(const std::vector<Vector3>& positions, const Sample& start, bool bridged) {
    Path path;
    for (const Vector3& position : positions) {
      path.push_back({position, start.radius, false, bridged});
    }
    return path;
  }

  const Graph& graph_;
  const Neighbours& neighbours_;
  const Evidence& evidence_;
  const Lattice& lattice_;
};

}  // namespace

void bridge_gaps(Graph& graph, const Evidence& evidence, const Lattice& lattice, Gaps gaps,
                 engine::Scheduler& scheduler) {
  const Neighbours neighbours(graph);
  const GapSearch search(graph, neighbours, evidence, lattice);
  const std::vector<Graph::Ends> ends = graph.ends();
  std::vector<std::optional<Link>> found(ends.size());
  scheduler.run(graph.node_count, 0, [&](int node, int /*thread*/) {
    // A shorter piece has no direction to speak of.
    if (ends[node].size() == 1 && graph.samples(ends[node][0]) > 3) {
      found[node] = search.from(ends[node][0]);
    }
  });
  std::vector<Link> bridges;
  for (std::optional<Link>& bridge : found) {
    if (bridge && (gaps == Gaps::closed || !bridge->goal)) {
      bridges.push_back(std::move(*bridge));
    }
  }
  add_links(graph, std::move(bridges));
}

}  // namespace orisco::network
