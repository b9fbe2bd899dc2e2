#include "orisco/network/graph/occlusions.h"

namespace orisco::network {
namespace {

/// A vessel of at least this radius, in voxels, is closed where it keeps less than this share of
/// its contrast. Blood cells and noise dim a thin one far more than a wide one.
struct Closure {
  double radius;
  double share;
};
constexpr std::array<Closure, 2> closures{{{1.8, 0.15}, {3.5, 0.5}}};
/// In radii: how far from a gap the vessel is taken to be whole.
constexpr double run_in = 2;

/// The mean of the voxels in a ring around a sample, with the deviation of that mean.
struct Level {
  Level(const Path& path, int index, Interval ring, const Bricks<float>& greys,
        const Lattice& lattice) {
    const Vector3 axis = tangent_at(path, index);
    double count = 0;
    double squares = 0;
    const auto add = [&](const Index3& voxel, const engine::DiscPlace& place) {
      if (greys.contains(voxel) && std::isfinite(greys[voxel]) &&
          place.squared_radius >= ring.low * ring.low) {
        ++count;
        mean += greys[voxel];
        squares += double{greys[voxel]} * greys[voxel];
      }
    };
    lattice.for_each_in_disc(path[index].position, axis, ring.high, 0.6 * lattice.width(axis), add);
    mean /= count;
    error = std::sqrt(std::max(squares / count - mean * mean, 0.0) / count);
  }

  /// NaN if there is no voxel.
  double mean = 0;
  double error = 0;
};

/// Of the samples from `begin` up to `end`, and the vessel on one side of them.
bool is_closed(const Path& path, int begin, int end, int side, const Bricks<float>& greys,
               const Lattice& lattice) {
  const int last = static_cast<int>(path.size()) - 1;
  const int edge_of_gap = side == 0 ? begin - 1 : end;
  if (edge_of_gap < 0 || edge_of_gap > last) {
    return false;
  }
  const int steps = static_cast<int>(run_in * path[edge_of_gap].radius) + 2;
  const int whole = std::clamp(edge_of_gap + (side == 0 ? -steps : steps), 0, last);
  const double radius = path[whole].radius;
  const Interval core{0, std::max(radius / 2, 1.2)};
  const double lumen = Level(path, whole, core, greys, lattice).mean;
  const double ground = Level(path, whole, {radius + 1.5, radius + 3}, greys, lattice).mean;
  double least = HUGE_VAL;
  for (int i = begin; i < end; ++i) {
    const Level gap(path, i, core, greys, lattice);
    least = std::min(least, gap.mean + gap.error);
  }
  return lumen > ground && std::ranges::any_of(closures, [&](const Closure& closure) {
           return radius >= closure.radius && least - ground < closure.share * (lumen - ground);
         });
}

}  // namespace

bool open_occlusions(Graph& graph, const Bricks<float>& greys, const Lattice& lattice) {
  bool opened = false;
  // The rest of an edge that is cut is appended, and so has its turn.
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
    const Path path = graph.edges[edge].path;
    const auto index = [&](auto place) { return static_cast<int>(place - path.begin()); };
    for (auto begin = std::ranges::find_if(path, &Sample::bridged); begin != path.end();) {
      const auto end = std::ranges::find_if_not(begin, path.end(), &Sample::bridged);
      if (is_closed(path, index(begin), index(end), 0, greys, lattice) ||
          is_closed(path, index(begin), index(end), 1, greys, lattice)) {
        const auto piece = [](auto first, auto stop) {
          return stop - first < 2 ? Path() : Path(first, stop);
        };
        const auto [from, to] = graph.edges[edge].nodes;
        graph.edges[edge] = {{from, graph.node_count++}, piece(path.begin(), begin)};
        graph.edges.push_back({{graph.node_count++, to}, piece(end, path.end())});
        opened = true;
        break;
      }
      begin = std::ranges::find_if(end, path.end(), &Sample::bridged);
    }
  }
  graph.tidy();
  return opened;
}

}  // namespace orisco::network
