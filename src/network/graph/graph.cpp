#include "orisco/network/graph/graph.h"

#include <algorithm>
#include <utility>

namespace orisco::network {
namespace {

/// Later stages settle ties by the order and direction of the edges. Those follow the positions
/// alone, so that a chunk settles them as the whole scan does.
using SortKey = std::array<double, 6>;

SortKey sort_key(const Sample& first, const Sample& second) {
  const Vector3& a = first.position;
  const Vector3& b = second.position;
  return {a.x, a.y, a.z, b.x, b.y, b.z};
}

/// The ends at the nodes that lines pass through, or else at all others, in an order that the
/// numbers of the edges do not change.
std::vector<std::pair<SortKey, Graph::End>> starts_in_order(const Graph& graph,
                                                            const std::vector<Graph::Ends>& around,
                                                            bool passed_through) {
  std::vector<std::pair<SortKey, Graph::End>> starts;
  for (const Graph::Ends& here : around) {
    for (const Graph::End end : here) {
      if (const int samples = graph.samples(end);
          (here.size() == 2) == passed_through && samples > 0) {
        starts.emplace_back(sort_key(graph.at(end, 0), graph.at(end, std::min(samples - 1, 1))),
                            end);
      }
    }
  }
  std::ranges::stable_sort(starts, {}, &std::pair<SortKey, Graph::End>::first);
  return starts;
}

}  // namespace

Vector3 Graph::heading(End end, int steps) const {
  return (end.side == 0 ? 1 : -1) * tangent_at(edges[end.edge].path, index(end, steps));
}

void Graph::replace_end(End end, int steps, const Vector3& tip) {
  Path& path = edges[end.edge].path;
  const Sample sample{tip, at(end, steps).radius, false, at(end, 0).bridged};
  if (end.side == 0) {
    path.insert(path.erase(path.begin(), path.begin() + steps), sample);
  } else {
    path.resize(path.size() - steps);
    path.push_back(sample);
  }
}

std::vector<Graph::Ends> Graph::ends() const {
  std::vector<Ends> all(node_count);
  for (int edge = 0; edge < std::ssize(edges); ++edge) {
    for (int side = 0; side < 2 && !edges[edge].path.empty(); ++side) {
      all[node({edge, side})].push_back({edge, side});
    }
  }
  return all;
}

void Graph::tidy() {
  const std::vector<Ends> around = ends();
  std::vector<int> numbers(node_count, -1);
  Graph joined;
  const auto renumbered = [&](int old) {
    return numbers[old] < 0 ? numbers[old] = joined.node_count++ : numbers[old];
  };
  const auto follow = [&](End end) {
    const int start = node(end);
    Path whole;
    while (true) {
      Path path = std::exchange(edges[end.edge].path, {});
      if (end.side == 1) {
        std::ranges::reverse(path);
      }
      if (whole.empty()) {
        whole = std::move(path);
      } else {
        whole.insert(whole.end(), path.begin() + 1, path.end());
      }
      const int reached = node(end.opposite());
      const Ends& next = around[reached];
      if (next.size() != 2 || reached == start) {
        whole.shrink_to_fit();
        joined.edges.push_back({{renumbered(start), renumbered(reached)}, std::move(whole)});
        return;
      }
      end = next[next[0].edge == end.edge ? 1 : 0];
    }
  };
  for (const bool rings : {false, true}) {
    for (const auto& [key, end] : starts_in_order(*this, around, rings)) {
      if (samples(end) > 0) {
        follow(end);
      }
    }
  }
  *this = std::move(joined);
}

}  // namespace orisco::network
