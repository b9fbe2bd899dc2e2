#include "orisco/engine/components.h"

#include <algorithm>
#include <tuple>

namespace orisco::engine {

void Components::add(const Run& run, bool seed) {
  const std::size_t added = nodes_.size();
  nodes_.push_back({run, added, {run.end - run.begin, seed}});
  const std::array<std::pair<int, int>, 4> rows{
      {{run.z - 1, run.y - 1}, {run.z - 1, run.y}, {run.z - 1, run.y + 1}, {run.z, run.y - 1}}};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto [z, y] = rows[i];
    // The added run comes after all of these rows, so it ends both loops.
    const auto key = [&](std::size_t index, int Run::*x) {
      const Run& other = nodes_[index].run;
      return std::tuple{other.z, other.y, other.*x};
    };
    while (key(cursors_[i], &Run::end) < std::tuple{z, y, run.begin}) {
      ++cursors_[i];
    }
    for (std::size_t j = cursors_[i]; key(j, &Run::begin) <= std::tuple{z, y, run.end}; ++j) {
      const Run& other = nodes_[j].run;
      if (contact_ == Contact::corners ||
          ((y == run.y || z == run.z) && other.begin < run.end && run.begin < other.end)) {
        join(j, added);
      }
    }
  }
}

std::size_t Components::root(std::size_t index) {
  while (nodes_[index].parent != index) {
    std::size_t& parent = nodes_[index].parent;
    parent = nodes_[parent].parent;
    index = parent;
  }
  return index;
}

void Components::join(std::size_t a, std::size_t b) {
  const auto [first, second] = std::minmax({root(a), root(b)});
  if (first != second) {
    Component& kept = nodes_[first].component;
    kept.voxels += nodes_[second].component.voxels;
    kept.seeded = kept.seeded || nodes_[second].component.seeded;
    nodes_[second].parent = first;
  }
}

}  // namespace orisco::engine
