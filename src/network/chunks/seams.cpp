#include "orisco/network/chunks/seams.h"

#include <utility>

#include "orisco/network/graph/links.h"
#include "orisco/network/graph/pruning.h"
#include "orisco/numeric/packing.h"

namespace orisco::network {
namespace {

/// Two cuts are of one line within so many voxels, and this share of their radii.
constexpr double seam_slack = 2.5;
constexpr double seam_slack_in_radii = 0.7;
/// In samples, and in radii on top: how far a line without a partner is followed beyond its core.
constexpr double onward_samples = 20;
constexpr double onward_radii = 2;
/// In voxels. Where two chunks' samples lie closer, one serves.
constexpr double shortest_step = 0.3;

using Place = std::array<double, 3>;

Place place_of(const Sample& sample) {
  return {sample.position.x, sample.position.y, sample.position.z};
}

/// Follows a line that no other chunk continues, until it meets another or ends.
Link link_onwards(const Graph& graph, Graph::End start, const Path& onward,
                  const Neighbours& neighbours) {
  Link link{HUGE_VAL, start, {}, std::nullopt};
  for (std::size_t i = 1; i < onward.size() && !link.goal; ++i) {
    link.path.push_back(onward[i - 1]);
    for (const Neighbours::Ball& ball : neighbours.near(onward[i].position, 1)) {
      const bool is_own_stretch =
          ball.edge == start.edge &&
          std::abs(ball.index - graph.index(start, 0)) < 2 * (ball.radius + seam_slack);
      const double cost = static_cast<double>(i) + length(ball.centre - onward[i].position);
      if (!is_own_stretch && cost < link.cost) {
        link.cost = cost;
        link.goal = ball;
      }
    }
  }
  if (!link.goal) {
    link.path = onward;
  }
  return link;
}

void drop_repeats(Path& path) {
  const Sample last = path.back();
  path.erase(std::unique(path.begin(), path.end(),
                         [](const Sample& a, const Sample& b) {
                           return length(a.position - b.position) < shortest_step;
                         }),
             path.end());
  path.resize(std::max<std::size_t>(path.size(), 2));
  path.back() = last;
}

}  // namespace

Seams::Seams(const Grid& grid, Surveyed whole)
    : grid_(grid), lattice_(grid), whole_(std::move(whole)) {}

bool Seams::lies_in(const Box& core, const Sample& sample) const {
  return engine::holds(core, lattice_.nearest(lattice_.clamped(sample.position)));
}

void Seams::add(std::string_view packed) {
  const auto piece = unpack<Piece>(packed);
  const int first_node =
      std::exchange(graph_.node_count, graph_.node_count + piece.graph.node_count);
  for (const Graph::Edge& edge : piece.graph.edges) {
    add_runs(edge, piece.core, first_node);
  }
  unsearched_.insert(piece.unsearched.begin(), piece.unsearched.end());
  whole_.tissue.insert(whole_.tissue.end(), piece.tissue.begin(), piece.tissue.end());
  ++pieces_;
}

void Seams::add_runs(const Graph::Edge& edge, const Box& core, int first_node) {
  const Path& path = edge.path;
  const auto is_inside = [&](const Sample& sample) { return lies_in(core, sample); };
  const auto index = [&](auto place) { return static_cast<int>(place - path.begin()); };
  for (auto begin = std::ranges::find_if(path, is_inside); begin != path.end();) {
    const auto end = std::find_if_not(begin, path.end(), is_inside);
    const int from =
        begin == path.begin() ? first_node + edge.nodes[0] : add_cut(path, index(begin), -1, core);
    const int to =
        end == path.end() ? first_node + edge.nodes[1] : add_cut(path, index(end) - 1, 1, core);
    graph_.edges.push_back({{from, to}, end - begin > 1 ? Path(begin, end) : Path(2, *begin)});
    begin = std::find_if(end, path.end(), is_inside);
  }
}

int Seams::add_cut(const Path& path, int last_inside, int step, const Box& core) {
  Path onward{path[last_inside]};
  const double most = onward_samples + onward_radii * onward[0].radius;
  for (int i = last_inside + step; i >= 0 && i < std::ssize(path) && !lies_in(core, path[i]) &&
                                   static_cast<double>(onward.size()) < most;
       i += step) {
    onward.push_back(path[i]);
  }
  cuts_.push_back({pieces_, graph_.node_count, std::move(onward)});
  return graph_.node_count++;
}

std::vector<Seams::Cut> Seams::join_pairs() {
  Graph crossings;
  for (const Cut& cut : cuts_) {
    const Sample crossing{0.5 * (cut.onward[0].position + cut.onward[1].position),
                          (seam_slack + seam_slack_in_radii * cut.onward[0].radius) / 2};
    crossings.edges.push_back({{}, {crossing}});
  }
  const Neighbours neighbours(crossings);
  std::vector<std::tuple<double, int, int>> nearest_first;
  for (int i = 0; i < std::ssize(cuts_); ++i) {
    const Sample& own = crossings.edges[i].path[0];
    for (const Neighbours::Ball& other : neighbours.near(own.position, own.radius)) {
      if (cuts_[other.edge].piece > cuts_[i].piece) {
        nearest_first.emplace_back(length(other.centre - own.position), i, other.edge);
      }
    }
  }
  std::ranges::sort(nearest_first);
  for (const auto& [distance, i, j] : nearest_first) {
    if (Cut& a = cuts_[i], &b = cuts_[j]; !a.onward.empty() && !b.onward.empty()) {
      graph_.edges.push_back({{a.node, b.node}, {a.onward[0], b.onward[0]}});
      a.onward = b.onward = {};
    }
  }
  graph_.tidy();
  std::erase_if(cuts_, [](const Cut& cut) { return cut.onward.empty(); });
  return std::move(cuts_);
}

// Two chunks may put a junction on different sides of their seam, or one lose a faint vessel.
void Seams::mend(const std::vector<Cut>& lone, const Border& border, engine::Scheduler& scheduler) {
  std::multimap<Place, const Cut*> waiting;
  std::set<Place> mended;
  for (const Cut& cut : lone) {
    waiting.emplace(place_of(cut.onward[0]), &cut);
    mended.insert(place_of(cut.onward[0]));
  }
  const Neighbours neighbours(graph_);
  std::vector<Link> links;
  for (const Graph::Ends& ends : graph_.ends()) {
    const auto found = waiting.find(place_of(graph_.at(ends[0], 0)));
    if (ends.size() == 1 && found != waiting.end()) {
      links.push_back(link_onwards(graph_, ends[0], found->second->onward, neighbours));
      waiting.erase(found);
    }
  }
  add_links(graph_, std::move(links));
  const EdgeFilter was_mended = [&](const Path& path) {
    return std::ranges::any_of(path,
                               [&](const Sample& at) { return mended.contains(place_of(at)); });
  };
  cut_tight_loops(graph_, lattice_, scheduler, was_mended);
  prune_spurs(graph_, border, was_mended);
}

Network Seams::network(const CenterlineSettings& settings, const Execution& execution) && {
  const Border border{lattice_, [&](const Index3& voxel) { return !unsearched_.contains(voxel); }};
  engine::Scheduler scheduler(execution);
  mend(join_pairs(), border, scheduler);
  for (Graph::Edge& edge : graph_.edges) {
    drop_repeats(edge.path);
  }
  prune_shorter_than(graph_, settings.min_length / lattice_.unit);
  return finished_network(graph_, grid_, border, whole_, settings, scheduler);
}

}  // namespace orisco::network
