#include "network_io/swc.h"

#include <algorithm>
#include <map>
#include <queue>
#include <set>
#include <tuple>
#include <utility>

#include "base/units.h"
#include "orisco/numeric/require.h"

namespace orisco::network_io {
namespace {

/// A branch as it leaves a node. The widest comes first.
struct Exit {
  double radius;
  int branch;
  bool forward;

  auto operator<=>(const Exit&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm.
};

class TreeWriter {
 public:
  explicit TreeWriter(const Network& network)
      : network_(network),
        exits_(network.nodes.size()),
        lines_(network.nodes.size()),
        written_(network.branches.size()) {
    for (int i = 0; i < std::ssize(network.branches); ++i) {
      const Network::Branch& branch = network.branches[i];
      const double radius = measure(branch).mean_radius;
      exits_[branch.from].push_back({radius, i, true});
      exits_[branch.to].push_back({radius, i, false});
    }
  }

  /// Starts trees at some nodes first.
  std::string write(const std::vector<int>& root_nodes) {
    for (const int node : root_nodes) {
      if (lines_[node] == 0) {
        lines_[node] = add_line(point(exits_[node].at(0), 0), -1);
        grow_from(node);
      }
    }
    std::vector<std::tuple<bool, Exit, int>> roots;
    roots.reserve(exits_.size());
    for (int node = 0; node < std::ssize(exits_); ++node) {
      if (!exits_[node].empty()) {
        roots.emplace_back(exits_[node].size() == 1, exits_[node][0], node);
      }
    }
    std::ranges::sort(roots, std::greater());
    for (const auto& [is_end, exit, node] : roots) {
      if (lines_[node] == 0) {
        lines_[node] = add_line(point(exit, 0), -1);
        grow_from(node);
      }
    }
    return std::move(text_);
  }

 private:
  const Network::Point& point(const Exit& exit, std::size_t steps) const {
    const auto& points = network_.branches[exit.branch].points;
    return points[exit.forward ? steps : points.size() - 1 - steps];
  }

  /// Prim's order leaves the thinnest branch of each loop for last.
  void grow_from(int root) {
    std::priority_queue<Exit> queue(exits_[root].begin(), exits_[root].end());
    while (!queue.empty()) {
      const Exit exit = queue.top();
      queue.pop();
      if (written_[exit.branch]) {
        continue;
      }
      written_[exit.branch] = true;
      const Network::Branch& branch = network_.branches[exit.branch];
      std::ptrdiff_t line = lines_[exit.forward ? branch.from : branch.to];
      for (std::size_t steps = 1; steps < branch.points.size(); ++steps) {
        line = add_line(point(exit, steps), line);
      }
      if (const int reached = exit.forward ? branch.to : branch.from; lines_[reached] == 0) {
        lines_[reached] = line;
        std::ranges::for_each(exits_[reached], [&](const Exit& next) { queue.push(next); });
      }
    }
  }

  std::ptrdiff_t add_line(const Network::Point& point, std::ptrdiff_t parent) {
    constexpr int custom_type = 5;
    text_ += std::to_string(++count_) + ' ' + std::to_string(custom_type);
    for (const double value :
         {point.position.x, point.position.y, point.position.z, point.radius}) {
      text_ += ' ' + exact_text(std::round(1e4 * value / micrometre) / 1e4);
    }
    text_ += ' ' + std::to_string(parent) + '\n';
    return count_;
  }

  const Network& network_;
  std::vector<std::vector<Exit>> exits_;
  /// The number of each node's line, or 0 before it has one.
  std::vector<std::ptrdiff_t> lines_;
  std::vector<bool> written_;
  std::string text_;
  std::ptrdiff_t count_ = 0;
};

/// Gives each root a node, and parts the trees where they touch. Returns those nodes.
std::vector<int> split_into_trees(Network& network) {
  const auto new_node = [&] {
    network.nodes.emplace_back();
    return static_cast<int>(network.nodes.size()) - 1;
  };
  std::vector<int> nodes;
  std::set<int> split;
  for (const Network::Root& root : network.roots) {
    Network::Branch& first = network.branches[root.branch];
    if (!split.insert(root.branch).second) {
      continue;
    }
    if (root.point == 0 || root.point + 1 == std::ssize(first.points)) {
      nodes.push_back(root.point == 0 ? first.from : first.to);
      continue;
    }
    Network::Branch second = first;
    first.to = second.from = nodes.emplace_back(new_node());
    first.points.resize(root.point + 1);
    second.points.erase(second.points.begin(), second.points.begin() + root.point);
    network.branches.push_back(std::move(second));
  }
  std::map<std::pair<int, int>, int> own_nodes;
  const auto own = [&](int node, const Network::Branch& branch) {
    const auto [found, is_new] =
        own_nodes.try_emplace({node, branch.lineage ? branch.lineage->tree : -1});
    return is_new ? found->second = new_node() : found->second;
  };
  for (Network::Branch& branch : network.branches) {
    for (int* end : {&branch.from, &branch.to}) {
      const int before = std::exchange(*end, own(*end, branch));
      if (branch.lineage && !branch.lineage->parent) {
        std::ranges::replace(nodes, before, *end);
      }
    }
  }
  return nodes;
}

}  // namespace

std::string swc_of(const Network& network) {
  Network trees = network;
  const std::vector<int> roots =
      network.roots.empty() ? std::vector<int>() : split_into_trees(trees);
  return text("# Written by Orisco, in LPS and micrometres. Loops cut: ", measure(network).loops,
              "\n# number type x y z radius parent\n") +
         TreeWriter(trees).write(roots);
}

}  // namespace orisco::network_io
