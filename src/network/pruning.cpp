#include "orisco/network/pruning.h"

#include <queue>
#include <set>

#include <boost/pending/disjoint_sets.hpp>

namespace orisco::network {
namespace {

/// The length in local radii, each with a voxel's width on top. A ring whose hole is just closed
/// measures about 2 pi.
double slenderness(const Path& path, const Lattice& lattice) {
  double sum = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const double voxel = std::max(lattice.width(tangent_at(path, static_cast<int>(i))), 1.0);
    sum += length(path[i].position - path[i - 1].position) /
           (voxel + (path[i].radius + path[i - 1].radius) / 2);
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
/// `merit` takes a twig's end at its junction.
template <typename Merit>
void prune(Graph& graph, const Merit& merit) {
  for (bool changed = true; changed;) {
    changed = false;
    const std::vector<Graph::Ends> ends = graph.ends();
    for (const Graph::Ends& here : ends) {
      std::vector<std::pair<double, int>> twigs;
      for (const Graph::End end : here) {
        if (here.size() > 2 && ends[graph.node(end.opposite())].size() == 1) {
          twigs.emplace_back(merit(end), end.edge);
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

/// Removes the parts whose paths' sizes add up to less than `least`.
void drop_parts(Graph& graph, const std::function<double(const Path&)>& size_of, double least) {
  boost::disjoint_sets_with_storage<> parts(graph.node_count);
  for (const Graph::Edge& edge : graph.edges) {
    parts.union_set<std::size_t>(edge.nodes[0], edge.nodes[1]);
  }
  std::vector<double> sizes(graph.node_count);
  for (const Graph::Edge& edge : graph.edges) {
    sizes[parts.find_set<std::size_t>(edge.nodes[0])] += size_of(edge.path);
  }
  std::erase_if(graph.edges, [&](const Graph::Edge& edge) {
    return sizes[parts.find_set<std::size_t>(edge.nodes[0])] < least;
  });
  graph.tidy();
}

}  // namespace

void cut_tight_loops(Graph& graph, const Lattice& lattice) {
  constexpr double tightest = 9;
  const std::vector<Graph::Ends> ends = graph.ends();
  std::vector<double> costs;
  std::vector<std::tuple<double, double, int>> weakest_first;
  for (const Graph::Edge& edge : graph.edges) {
    const double cost = slenderness(edge.path, lattice);
    weakest_first.emplace_back(weakness_at(std::ranges::min(edge.path, {}, weakness_at)), -cost,
                               static_cast<int>(costs.size()));
    costs.push_back(cost);
  }
  std::ranges::sort(weakest_first);
  for (const auto& [radius, longest_first, edge] : weakest_first) {
    if (has_detour(graph, ends, costs, edge, tightest - costs[edge])) {
      costs[edge] = HUGE_VAL;
      graph.edges[edge].path.clear();
    }
  }
  graph.tidy();
}

void prune_spurs(Graph& graph, const Lattice& lattice) {
  prune(graph, [&](Graph::End end) {
    const Sample& root = graph.at(end, 0);
    double reach = 0;
    double widest = 0;
    for (const Sample& sample : graph.edges[end.edge].path) {
      const double beyond_wall = length(sample.position - root.position) - root.radius;
      reach = std::max(reach, beyond_wall + sample.radius);
      widest = beyond_wall > 0 ? std::max(widest, sample.radius) : widest;
    }
    // Across thick slices, blur makes the wall's bumps longer.
    const Vector3 chord = graph.at(end.opposite(), 0).position - root.position;
    const double voxel = lattice.width(1 / (length(chord) + 1e-9) * chord);
    return reach / std::max({4.0, 3 * voxel, 0.7 * root.radius, 2.5 * widest});
  });
}

void drop_specks(Graph& graph, const Lattice& lattice) {
  drop_parts(
      graph, [&](const Path& path) { return slenderness(path, lattice); }, 3);
}

void prune_shorter_than(Graph& graph, double least) {
  if (least > 0) {
    prune(graph, [&](Graph::End end) { return length_of(graph.edges[end.edge].path) / least; });
    drop_parts(graph, length_of, least);
  }
}

}  // namespace orisco::network
