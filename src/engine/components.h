#pragma once

#include <array>
#include <cstddef>
#include <deque>

#include "orisco/engine/runs.h"

namespace orisco::engine {

/// Joins runs that touch.
class Components {
 public:
  struct Component {
    std::ptrdiff_t voxels;
    /// Whether any of its runs was added as a seed.
    bool seeded;
  };

  /// By a face alone, or also by an edge or a corner.
  enum class Contact { faces, corners };

  explicit Components(Contact contact = Contact::corners) : contact_(contact) {}

  /// With the container's own share.
  static constexpr std::size_t bytes_per_run = 36;

  /// Runs must come in the order of their voxels, with x running fastest.
  void add(const Run& run, bool seed);

  std::size_t size() const { return nodes_.size(); }
  const Run& run(std::size_t index) const { return nodes_[index].run; }
  /// The first run of the component that holds this one.
  std::size_t root(std::size_t index);
  Component component(std::size_t index) {
    const Node& first = nodes_[root(index)];
    return {first.voxels, first.seeded};
  }

 private:
  /// Of 32 bytes, which a deque indexes without dividing.
  struct Node {
    Run run;
    std::size_t parent;
    /// Of the component; valid at roots.
    std::ptrdiff_t voxels : 63;
    bool seeded : 1;
  };

  /// Takes two roots, and returns the one that is left.
  std::size_t join(std::size_t a, std::size_t b);

  Contact contact_;
  std::deque<Node> nodes_;
  /// For each of the four earlier rows that touch a row, the first run that may still do so.
  std::array<std::size_t, 4> cursors_{};
};

}  // namespace orisco::engine
