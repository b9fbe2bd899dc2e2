#include "orisco/network/graph/links.h"

#include <map>

namespace orisco::network {
namespace {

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

}  // namespace

void add_links(Graph& graph, std::vector<Link> links) {
  std::ranges::stable_sort(links, {}, &Link::cost);
  std::vector<bool> reached(graph.node_count);
  Cuts cuts;
  for (Link& link : links) {
    const int from = graph.node(link.start);
    if (reached[from]) {
      continue;
    }
    if (!link.goal) {
      graph.edges.push_back({{from, graph.node_count++}, resampled(link.path)});
      continue;
    }
    const Neighbours::Ball& goal = *link.goal;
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
    link.path.push_back(link.path[0]);
    link.path.back().position = last.position;
    graph.edges.push_back({{from, to}, resampled(link.path)});
  }
  cut_edges(graph, cuts);
  graph.tidy();
}

}  // namespace orisco::network
