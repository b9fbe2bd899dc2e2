#include "orisco/engine/components.h"

#include <algorithm>
#include <tuple>

namespace orisco::engine {

void Components::add(const Run& run, bool seed) {
  std::size_t own_root = nodes_.size();
  nodes_.push_back({run, own_root, run.end - run.begin, seed});
  // The first two share faces with the run.
  const std::array<std::pair<int, int>, 4> rows{
      {{run.z - 1, run.y}, {run.z, run.y - 1}, {run.z - 1, run.y - 1}, {run.z - 1, run.y + 1}}};
  const bool by_faces = contact_ == Contact::faces;
  const int first = by_faces ? run.begin : run.begin - 1;
  const int last = by_faces ? run.end - 1 : run.end;
  for (std::size_t i = 0; i < (by_faces ? 2 : rows.size()); ++i) {
    const auto [z, y] = rows[i];
    // The added run comes after all of these rows, so it ends both loops.
    const auto key = [&](std::size_t index, int Run::*x) {
      const Run& other = nodes_[index].run;
      return std::tuple{other.z, other.y, other.*x};
    };
    std::size_t next = cursors_[i];
    while (key(next, &Run::end) <= std::tuple{z, y, first}) {
      ++next;
    }
    for (cursors_[i] = next; key(next, &Run::begin) <= std::tuple{z, y, last}; ++next) {
      own_root = join(root(next), own_root);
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

std::size_t Components::join(std::size_t a, std::size_t b) {
  const auto [first, second] = std::minmax(a, b);
  if (first != second) {
    Node& kept = nodes_[first];
    Node& joined = nodes_[second];
    kept.voxels += joined.voxels;
    kept.seeded = kept.seeded || joined.seeded;
    joined.parent = first;
  }
  return first;
}

}  // namespace orisco::engine
