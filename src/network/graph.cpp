#include "orisco/network/graph.h"

#include "orisco/engine/volume.h"

namespace orisco::network {
namespace {

int squared_distance(const Index3& a, const Index3& b) {
  const auto squared = [&](int axis) { return (a[axis] - b[axis]) * (a[axis] - b[axis]); };
  return squared(0) + squared(1) + squared(2);
}

std::vector<int> neighbours_of(const Index3& voxel, const std::vector<Index3>& sorted) {
  std::vector<int> found;
  auto next = sorted.begin();
  for (int row = 0; row < 9; ++row) {
    const Index3 first = voxel + Index3{row / 3 - 1, row % 3 - 1, -1};
    next = std::lower_bound(next, sorted.end(), first);
    for (; next != sorted.end() && *next <= first + Index3{0, 0, 2}; ++next) {
      if (*next != voxel) {
        found.push_back(static_cast<int>(next - sorted.begin()));
      }
    }
  }
  return found;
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
    Path whole{at(end, 0)};
    while (true) {
      for (int steps = 1; steps < samples(end); ++steps) {
        whole.push_back(at(end, steps));
      }
      edges[end.edge].path = Path();
      const int reached = node(end.opposite());
      const Ends& next = around[reached];
      if (next.size() != 2 || reached == start) {
        joined.edges.push_back({{renumbered(start), renumbered(reached)}, std::move(whole)});
        return;
      }
      end = next[next[0].edge == end.edge ? 1 : 0];
    }
  };
  for (const bool rings : {false, true}) {
    for (const Ends& here : around) {
      for (const End end : here) {
        if ((here.size() == 2) == rings && samples(end) > 0) {
          follow(end);
        }
      }
    }
  }
  *this = std::move(joined);
}

Graph graph_of(const std::vector<Index3>& voxels, const std::vector<double>& radii,
               const Lattice& lattice) {
  Graph graph{.edges = {}, .node_count = static_cast<int>(voxels.size())};
  const auto sample = [&](int i) { return Sample{lattice.position(voxels[i]), radii[i]}; };
  for (int a = 0; a < graph.node_count; ++a) {
    const std::vector<int> near = neighbours_of(voxels[a], voxels);
    for (const int b : near) {
      // Two shorter steps take the place of a diagonal one.
      const auto lies_between = [&](int c) {
        return std::max(squared_distance(voxels[a], voxels[c]),
                        squared_distance(voxels[c], voxels[b])) <
               squared_distance(voxels[a], voxels[b]);
      };
      if (b > a && std::ranges::none_of(near, lies_between)) {
        graph.edges.push_back({{a, b}, {sample(a), sample(b)}});
      }
    }
  }
  graph.tidy();
  return graph;
}

Network network_of(const Graph& graph, const Grid& grid,
                   const std::function<bool(const Index3&)>& takes_part) {
  using enum Network::NodeKind;
  const Lattice lattice(grid);
  const auto physical = [&](const Sample& sample) {
    const Vector3 position = lattice.clamped(sample.position);
    const auto along = [&](int axis) {
      return position[axis] / lattice.step[axis] * grid.spacing[axis];
    };
    return grid.origin + grid.to_physical({along(0), along(1), along(2)});
  };
  const auto kind_of_end = [&](Graph::End end) {
    const Sample& tip = graph.at(end, 0);
    const Vector3 outward = -1 * graph.heading(end, 0);
    const Index3 ahead =
        lattice.nearest(tip.position + (tip.radius + 1.5 * lattice.width(outward)) * outward);
    return grid.box().contains({ahead, ahead + Index3{1, 1, 1}}) && takes_part(ahead) ? free_end
                                                                                      : border;
  };
  Network network;
  for (const Graph::Ends& ends : graph.ends()) {
    network.nodes.push_back(
        {physical(graph.at(ends[0], 0)),
         ends.size() == 1 ? kind_of_end(ends[0]) : (ends.size() == 2 ? ring : junction)});
  }
  network.searched_volume = static_cast<double>(grid.box().count()) * engine::voxel_volume(grid);
  for (const auto& [nodes, path] : graph.edges) {
    Network::Branch& branch =
        network.branches.emplace_back(Network::Branch{nodes[0], nodes[1], {}});
    branch.points.reserve(path.size());
    for (const Sample& sample : path) {
      branch.points.push_back({physical(sample), lattice.unit * sample.radius, sample.bridged});
    }
    branch.points.front().position = network.nodes[branch.from].position;
    branch.points.back().position = network.nodes[branch.to].position;
  }
  return network;
}

}  // namespace orisco::network
