#include "orisco/network/graph/arborescence.h"

#include <queue>
#include <utility>

namespace orisco::network {
namespace {

/// The arcs into a node, each with what it costs more than the one that was taken last.
class Inflow {
 public:
  void add(int arc, double cost) { heap_.emplace(cost - offset_, arc); }

  int take_cheapest() {
    const auto [key, arc] = heap_.top();
    heap_.pop();
    offset_ = -key;
    return arc;
  }

  void absorb(Inflow& other) {
    if (other.heap_.size() > heap_.size()) {
      std::swap(*this, other);
    }
    for (; !other.heap_.empty(); other.heap_.pop()) {
      add(other.heap_.top().second, other.heap_.top().first + other.offset_);
    }
    other = {};
  }

 private:
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap_;
  double offset_ = 0;
};

/// A node, or a cycle of them that was contracted.
struct Cluster {
  enum class State { unseen, on_path, settled };

  Inflow inflow;
  State state = State::unseen;
  int arc = -1;
  /// The cycle that holds it, and a shortcut towards the outermost one.
  int holder = -1;
  int shortcut = -1;
};

int outermost(std::vector<Cluster>& clusters, int index) {
  int top = index;
  while (clusters[top].shortcut >= 0) {
    top = clusters[top].shortcut;
  }
  while (index != top) {
    index = std::exchange(clusters[index].shortcut, top);
  }
  return top;
}

/// Follows the cheapest arcs back from a node until they reach a settled one.
void settle(std::vector<Cluster>& clusters, const std::vector<Arc>& arcs, int node) {
  using enum Cluster::State;
  std::vector<int> path;
  for (int at = outermost(clusters, node); clusters[at].state != settled;) {
    clusters[at].state = on_path;
    path.push_back(at);
    int source = at;
    while (source == at) {
      clusters[at].arc = clusters[at].inflow.take_cheapest();
      source = outermost(clusters, arcs[clusters[at].arc].from);
    }
    at = source;
    if (clusters[source].state == on_path) {
      at = static_cast<int>(clusters.size());
      clusters.emplace_back();
      for (; clusters[source].holder < 0; path.pop_back()) {
        Cluster& member = clusters[path.back()];
        member.holder = member.shortcut = at;
        clusters[at].inflow.absorb(member.inflow);
      }
    }
  }
  for (const int index : path) {
    clusters[index].state = settled;
  }
}

}  // namespace

std::vector<int> cheapest_arborescence(const std::vector<Arc>& arcs, int count, int root) {
  std::vector<Cluster> clusters(count);
  clusters[root].state = Cluster::State::settled;
  for (int i = 0; i < std::ssize(arcs); ++i) {
    clusters[arcs[i].to].inflow.add(i, arcs[i].cost);
  }
  for (int node = 0; node < count; ++node) {
    settle(clusters, arcs, node);
  }
  // The arc into a cycle takes the place of those of the clusters that it enters.
  std::vector<int> chosen(count, -1);
  for (int outer = static_cast<int>(clusters.size()) - 1; outer >= 0; --outer) {
    if (const int arc = clusters[outer].arc; arc >= 0) {
      chosen[arcs[arc].to] = arc;
      for (int inner = arcs[arc].to; inner != outer; inner = clusters[inner].holder) {
        clusters[inner].arc = -1;
      }
    }
  }
  return chosen;
}

}  // namespace orisco::network
