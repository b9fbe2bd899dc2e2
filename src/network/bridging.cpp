#include "orisco/network/bridging.h"

#include <map>
#include <numbers>
#include <optional>
#include <queue>
#include <unordered_set>

#include "orisco/network/neighbours.h"

namespace orisco::network {
namespace {

/// The cost of a path: what it may come to, and its parts for a voxel's length and for a turn.
constexpr double most_cost = 9;
constexpr double length_cost = 0.3;
constexpr double turn_cost = 0.7;
constexpr double step_length = 1.5;
/// In radians.
constexpr double turn = 0.4;

/// For a voxel's length. Without any evidence, a path lasts for under three voxels.
double doubt(double probability) {
  return std::max(-std::log((probability + 0.02) / 0.5), 0.0);
}

/// What a voxel's length speaks for a faint vessel that goes on, and the least that it takes.
double promise(double probability) {
  constexpr double faintest = 0.06;
  return doubt(faintest) - doubt(probability);
}
constexpr double least_promise = 1;

struct Bridge {
  double cost;
  Graph::End start;
  /// Without its last sample, if that is the goal.
  Path path;
  /// Without one, the path only lengthens its vessel.
  std::optional<Neighbours::Ball> goal;
};

class Search {
 public:
  Search(const Graph& graph, const Neighbours& neighbours, const Evidence& evidence,
         const Lattice& lattice)
      : graph_(graph), neighbours_(neighbours), evidence_(evidence), lattice_(lattice) {}

  std::optional<Bridge> from(Graph::End start) const {
    constexpr std::size_t most_states = 600;
    const Sample& tip = graph_.at(start, 0);
    std::vector<State> states{{tip.position, -1 * graph_.heading(start, 1), 0, 0, 0}};
    std::size_t best = 0;
    using Entry = std::pair<double, std::size_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::unordered_set<std::uint64_t> seen;
    for (queue.emplace(0, 0); !queue.empty() && seen.size() < most_states;) {
      const auto [cost, index] = queue.top();
      queue.pop();
      const State state = states[index];
      if (!seen.insert(cell_of(state)).second) {
        continue;
      }
      if (const auto goal = state.probability > 0.3 ? goal_at(state, start) : std::nullopt) {
        return Bridge{cost, start, path_to(state.previous, states, tip, true), goal};
      }
      best = state.promise > states[best].promise ? index : best;
      for (const auto& [heading, steering] : headings_after(state.heading)) {
        const Vector3 position = state.position + step_length * heading;
        const double probability = probability_at(evidence_, lattice_, position);
        const double total = cost + steering + step_length * (length_cost + doubt(probability));
        if (total < most_cost && evidence_.contains(lattice_.nearest(position))) {
          queue.emplace(total, states.size());
          const bool beyond_cap =
              length(position - tip.position) > tip.radius + lattice_.width(heading);
          const double gain = (beyond_cap ? step_length * promise(probability) : 0) - steering;
          states.push_back({position, heading, probability, state.promise + gain, index});
        }
      }
    }
    if (states[best].promise < least_promise) {
      return std::nullopt;
    }
    return Bridge{HUGE_VAL, start, path_to(best, states, tip, false), std::nullopt};
  }

 private:
  struct State {
    Vector3 position;
    Vector3 heading;
    double probability;
    double promise;
    std::size_t previous;
  };

  /// States of one cell count as the same. A path is too short for the positions to wrap around.
  static std::uint64_t cell_of(const State& state) {
    std::uint64_t cell = 0;
    for (int axis = 0; axis < 3; ++axis) {
      for (const double value : {state.position[axis], 1.5 * state.heading[axis]}) {
        cell = cell << 8U | static_cast<std::uint8_t>(std::lround(value));
      }
    }
    return cell;
  }

  /// With what each costs.
  static std::array<std::pair<Vector3, double>, 7> headings_after(const Vector3& heading) {
    const auto [first, second] = tangents(heading);
    std::array<std::pair<Vector3, double>, 7> next{{{heading, 0}}};
    for (int i = 1; i < 7; ++i) {
      const double angle = i * std::numbers::pi / 3;
      const Vector3 side = std::cos(angle) * first + std::sin(angle) * second;
      next[i] = {std::cos(turn) * heading + std::sin(turn) * side, turn_cost};
    }
    return next;
  }

  /// The nearest sample whose vessel holds the position, and is not the stretch it came from.
  std::optional<Neighbours::Ball> goal_at(const State& state, Graph::End start) const {
    std::vector<Neighbours::Ball> balls = neighbours_.near(state.position, 0.7);
    std::erase_if(balls, [&](const Neighbours::Ball& ball) {
      return ball.edge == start.edge &&
             std::abs(ball.index - graph_.index(start, 0)) < 10 * (ball.radius + 1);
    });
    const auto nearest = std::ranges::min_element(balls, {}, [&](const Neighbours::Ball& ball) {
      return std::tuple{length(ball.centre - state.position), ball.edge, ball.index};
    });
    return nearest == balls.end() ? std::nullopt : std::optional(*nearest);
  }

  static Path path_to(std::size_t last, const std::vector<State>& states, const Sample& start,
                      bool bridged) {
    Path path;
    for (std::size_t i = last; i != 0; i = states[i].previous) {
      path.push_back({states[i].position, start.radius, false, bridged});
    }
    path.push_back({start.position, start.radius, false, bridged});
    std::ranges::reverse(path);
    return path;
  }

  const Graph& graph_;
  const Neighbours& neighbours_;
  const Evidence& evidence_;
  const Lattice& lattice_;
};

/// For each edge, the new nodes on it, by the index of their sample, last first.
using Cuts = std::map<int, std::map<int, int, std::greater<>>>;

void cut_edges(Graph& graph, const Cuts& cuts) {
  for (const auto& [edge, nodes] : cuts) {
    for (const auto& [index, node] : nodes) {
      Graph::Edge& whole = graph.edges[edge];
      Graph::Edge rest{{node, whole.nodes[1]}, {whole.path.begin() + index, whole.path.end()}};
      whole.path.resize(index + 1);
      whole.nodes[1] = node;
      graph.edges.push_back(std::move(rest));
    }
  }
}

void build(Graph& graph, std::vector<Bridge> bridges) {
  std::ranges::stable_sort(bridges, {}, &Bridge::cost);
  std::vector<bool> reached(graph.node_count);
  Cuts cuts;
  for (Bridge& bridge : bridges) {
    const int from = graph.node(bridge.start);
    if (reached[from]) {
      continue;
    }
    if (!bridge.goal) {
      graph.edges.push_back({{from, graph.node_count++}, resampled(bridge.path)});
      continue;
    }
    const Neighbours::Ball& goal = *bridge.goal;
    const Graph::End nearer{goal.edge, 2 * goal.index < graph.samples({goal.edge, 0}) ? 0 : 1};
    Sample last = graph.at({goal.edge, 0}, goal.index);
    int to = graph.node(nearer);
    if (std::abs(goal.index - graph.index(nearer, 0)) < goal.radius + 2) {
      last = graph.at(nearer, 0);
      reached[to] = true;
    } else {
      const auto [cut, is_new] = cuts[goal.edge].emplace(goal.index, graph.node_count);
      graph.node_count += is_new ? 1 : 0;
      to = cut->second;
    }
    bridge.path.push_back({last.position, bridge.path[0].radius, false, true});
    graph.edges.push_back({{from, to}, resampled(bridge.path)});
  }
  cut_edges(graph, cuts);
  graph.tidy();
}

}  // namespace

void bridge_gaps(Graph& graph, const Evidence& evidence, const Lattice& lattice,
                 engine::Scheduler& scheduler) {
  const Neighbours neighbours(graph);
  const Search search(graph, neighbours, evidence, lattice);
  const std::vector<Graph::Ends> ends = graph.ends();
  std::vector<std::optional<Bridge>> found(ends.size());
  scheduler.run(graph.node_count, 0, [&](int node, int /*thread*/) {
    // A shorter piece has no direction to speak of.
    if (ends[node].size() == 1 && graph.samples(ends[node][0]) > 3) {
      found[node] = search.from(ends[node][0]);
    }
  });
  std::vector<Bridge> bridges;
  for (std::optional<Bridge>& bridge : found) {
    if (bridge) {
      bridges.push_back(std::move(*bridge));
    }
  }
  build(graph, std::move(bridges));
}

}  // namespace orisco::network
