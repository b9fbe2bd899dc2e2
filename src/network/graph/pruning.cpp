#include "orisco/network/graph/pruning.h"

#include <queue>
#include <set>

#include <boost/pending/disjoint_sets.hpp>

#include "orisco/network/graph/rough_walls.h"

namespace orisco::network {
namespace {

/// As slenderness(): the shortest loop that encloses tissue, and the shortest part that is a
/// vessel.
constexpr double tightest_loop = 9;
constexpr double shortest_part = 3;
/// On a rough wall, a line counts as if it had this share of the radius that the bumps reach, since
/// they may join into handles.
constexpr double handle_share = 0.3;

/// A twig is a spur unless it stands out of its parent's wall by all of these. A rough wall makes
/// twigs up to so many voxels, and up to RoughWalls::bumps.
constexpr double longest_spur = 4;
/// Across thick slices, blur makes the wall's bumps so many voxels' widths long. A vessel that
/// leaves a thin stack has no room for that.
constexpr double longest_bump = 3;
constexpr double longest_bump_at_the_border = 1.2;
/// Through slices this thick, a branch may leave within one. It counts if it has this radius at the
/// border, and stands out by this share of a slice.
constexpr double thick_slice = 2.5;
constexpr double thinnest_exit = 1.4;
constexpr double shortest_exit = 0.5;
/// In its own radii: anything stouter is a sac or a bouton.
constexpr double stoutest_twig = 2.5;
/// A twig is the end of a trunk if it keeps this share of the junction's radius, while another arm
/// has under this share of its own.
constexpr double trunk_share = 0.7;
constexpr double side_share = 0.5;

/// The length in local radii, each with a voxel's width on top. A ring whose hole is just closed
/// measures about 2 pi. It counts no further than any loop needs.
double slenderness(const Path& path, const Lattice& lattice,
                   const RoughWalls* rough_walls = nullptr) {
  double sum = 0;
  for (std::size_t i = 1; i < path.size() && sum < tightest_loop; ++i) {
    const double voxel = std::max(lattice.width(tangent_at(path, static_cast<int>(i))), 1.0);
    const double radius =
        std::max((path[i].radius + path[i - 1].radius) / 2,
                 rough_walls == nullptr ? 0 : handle_share * rough_walls->reach_at(path[i]));
    sum += length(path[i].position - path[i - 1].position) / (voxel + radius);
  }
  return sum;
}

double weakness_at(const Sample& sample) {
  return sample.bridged ? 0 : sample.radius;
}

/// Whether other edges lead from one end of an edge to the other, at less than a cost.
bool has_detour(const Graph& graph, const std::vector<Graph::Ends>& ends,
                const std::vector<double>& costs, int edge, double most) {
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::set<int> seen;
  for (queue.emplace(0, graph.node({edge, 0})); !queue.empty() && queue.top().first < most;) {
    const auto [cost, node] = queue.top();
    queue.pop();
    if (node == graph.node({edge, 1})) {
      return true;
    }
    if (seen.insert(node).second) {
      for (const Graph::End end : ends[node]) {
        if (end.edge != edge) {
          queue.emplace(cost + costs[end.edge], graph.node(end.opposite()));
        }
      }
    }
  }
  return false;
}

/// Removes the twigs whose merit is below 1, the least first, and always leaves a node two ends.
/// `merit` takes a twig's end at its junction, and all ends there.
template <typename Merit>
void prune(Graph& graph, const Merit& merit) {
  for (bool changed = true; changed;) {
    changed = false;
    const std::vector<Graph::Ends> ends = graph.ends();
    for (const Graph::Ends& here : ends) {
      std::vector<std::pair<double, int>> twigs;
      for (const Graph::End end : here) {
        if (here.size() > 2 && ends[graph.node(end.opposite())].size() == 1) {
          twigs.emplace_back(merit(end, here), end.edge);
        }
      }
      std::ranges::sort(twigs);
      for (std::size_t i = 0; i < twigs.size() && i + 2 < here.size() && twigs[i].first < 1; ++i) {
        graph.edges[twigs[i].second].path.clear();
        changed = true;
      }
    }
    graph.tidy();
  }
}

/// Removes the parts whose edges' sizes add up to less than `least`.
void drop_parts(Graph& graph, const std::function<double(int edge)>& size_of, double least) {
  boost::disjoint_sets_with_storage<> parts(graph.node_count);
  for (const Graph::Edge& edge : graph.edges) {
    parts.union_set<std::size_t>(edge.nodes[0], edge.nodes[1]);
  }
  std::vector<double> sizes(graph.node_count);
  for (const Graph::Edge& edge : graph.edges) {
    sizes[parts.find_set<std::size_t>(edge.nodes[0])] +=
        size_of(static_cast<int>(&edge - graph.edges.data()));
  }
  std::erase_if(graph.edges, [&](const Graph::Edge& edge) {
    return sizes[parts.find_set<std::size_t>(edge.nodes[0])] < least;
  });
  graph.tidy();
}

/// The radius of an arm where it has left its junction, or at its far end.
double radius_beyond(const Graph& graph, Graph::End end) {
  const Sample& root = graph.at(end, 0);
  int steps = 0;
  while (steps + 1 < graph.samples(end) &&
         length(graph.at(end, steps).position - root.position) < root.radius + 2) {
    ++steps;
  }
  return graph.at(end, steps).radius;
}

bool ends_a_trunk(const Graph& graph, Graph::End twig, const Graph::Ends& junction) {
  const double own =
      std::min(radius_beyond(graph, twig), graph.at(twig.opposite(), 0).radius / trunk_share);
  return own >= trunk_share * graph.at(twig, 0).radius &&
         std::ranges::any_of(junction, [&](Graph::End other) {
           return radius_beyond(graph, other) < side_share * own;
         });
}

}  // namespace

void cut_tight_loops(Graph& graph, const Lattice& lattice, engine::Scheduler& scheduler,
                     const EdgeFilter& may_go) {
  constexpr std::size_t batch = 256;
  const std::vector<Graph::Ends> ends = graph.ends();
  const RoughWalls rough_walls(graph);
  std::vector<double> costs(graph.edges.size());
  scheduler.run_batches(costs.size(), batch, [&](std::size_t begin, std::size_t end) {
    for (std::size_t edge = begin; edge < end; ++edge) {
      costs[edge] = slenderness(graph.edges[edge].path, lattice, &rough_walls);
    }
  });
  const auto is_on_a_tight_loop = [&](int edge) {
    return has_detour(graph, ends, costs, edge, tightest_loop - costs[edge]);
  };
  // A cut makes no new loop, so the edges that may have to go can be told at once.
  using Weakness = std::tuple<double, double, int>;
  std::vector<Weakness> weakest_first = scheduler.collect<Weakness>(
      costs.size(), batch, [&](std::size_t begin, std::size_t end, std::vector<Weakness>& found) {
        for (auto edge = static_cast<int>(begin); edge < static_cast<int>(end); ++edge) {
          if (is_on_a_tight_loop(edge)) {
            const Sample weakest = std::ranges::min(graph.edges[edge].path, {}, weakness_at);
            found.emplace_back(weakness_at(weakest), -costs[edge], edge);
          }
        }
      });
  std::ranges::sort(weakest_first);
  for (const auto& [radius, longest_first, edge] : weakest_first) {
    if ((!may_go || may_go(graph.edges[edge].path)) && is_on_a_tight_loop(edge)) {
      costs[edge] = HUGE_VAL;
      graph.edges[edge].path.clear();
    }
  }
  graph.tidy();
}

void prune_spurs(Graph& graph, const Border& border, const EdgeFilter& may_go) {
  const RoughWalls rough_walls(graph);
  prune(graph, [&](Graph::End end, const Graph::Ends& junction) {
    if (may_go && !may_go(graph.edges[end.edge].path)) {
      return HUGE_VAL;
    }
    const Sample& root = graph.at(end, 0);
    double reach = 0;
    double widest = 0;
    for (const Sample& sample : graph.edges[end.edge].path) {
      const double beyond_wall = length(sample.position - root.position) - root.radius;
      reach = std::max(reach, beyond_wall + sample.radius);
      widest = beyond_wall > 0 ? std::max(widest, sample.radius) : widest;
    }
    const Vector3 chord = graph.at(end.opposite(), 0).position - root.position;
    const double voxel = border.lattice.width(1 / (length(chord) + 1e-9) * chord);
    const bool leaves = border.is_at(graph, end.opposite());
    const double roughness = handle_share * rough_walls.reach_at(root);
    if (leaves && roughness == 0 && voxel >= thick_slice &&
        graph.at(end.opposite(), 0).radius >= thinnest_exit) {
      return reach / (shortest_exit * voxel);
    }
    const bool may_be_stout = leaves || ends_a_trunk(graph, end, junction);
    const double merit =
        reach / std::max({longest_spur, roughness / 2, RoughWalls::bumps * root.radius,
                          (leaves ? longest_bump_at_the_border : longest_bump) * voxel,
                          may_be_stout ? 0 : stoutest_twig * widest});
    // Of two spurs at a wide vessel the thinner goes, lest the trunk recede bump by bump.
    const double own = radius_beyond(graph, end);
    return merit < 1 && root.radius >= RoughWalls::wide ? own / (own + root.radius) : merit;
  });
}

void drop_specks(Graph& graph, const Border& border) {
  const Lattice& lattice = border.lattice;
  const std::vector<Graph::Ends> ends = graph.ends();
  const auto extent = [&](int axis) { return lattice.size[axis] * lattice.step[axis]; };
  const double widest = median({extent(0), extent(1), extent(2)}) / 2;
  const auto size_of = [&](int edge) {
    const Path& path = graph.edges[edge].path;
    const double radius = path[path.size() / 2].radius;
    const bool crosses = std::ranges::all_of(std::array{0, 1}, [&](int side) {
      return ends[graph.node({edge, side})].size() == 1 && border.is_at(graph, {edge, side});
    });
    const bool is_vessel =
        crosses && radius < widest && length_of(path) > std::max(radius, longest_spur);
    return is_vessel ? shortest_part : slenderness(path, lattice);
  };
  drop_parts(graph, size_of, shortest_part);
}

void prune_shorter_than(Graph& graph, double least) {
  if (least > 0) {
    prune(graph, [&](Graph::End end, const Graph::Ends& /*all*/) {
      return length_of(graph.edges[end.edge].path) / least;
    });
    drop_parts(
        graph, [&](int edge) { return length_of(graph.edges[edge].path); }, least);
  }
}

}  // namespace orisco::network
