#pragma once

#include <array>
#include <cstddef>
#include <deque>

namespace orisco::engine {

/// The voxels of a row from `begin` up to, but not including, `end`.
struct Run {
  int begin;
  int end;
  int y;
  int z;
};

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
  static constexpr std::size_t bytes_per_run = 44;

  /// Runs must come in the order of their voxels, with x running fastest.
  void add(const Run& run, bool seed);

  std::size_t size() const { return nodes_.size(); }
  const Run& run(std::size_t index) const { return nodes_[index].run; }
  /// The first run of the component that holds this one.
  std::size_t root(std::size_t index);
  Component component(std::size_t index) { return nodes_[root(index)].component; }

 private:
  struct Node {
    Run run;
    std::size_t parent;
    /// Valid at roots.
    Component component;
  };

  void join(std::size_t a, std::size_t b);

  Contact contact_;
  std::deque<Node> nodes_;
  /// For each of the four earlier rows that touch a row, the first run that may still do so.
  std::array<std::size_t, 4> cursors_{};
};

}  // namespace orisco::engine
