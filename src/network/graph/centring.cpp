#include "orisco/network/graph/centring.h"

#include <numbers>

#include "orisco/lumen/section.h"
#include "orisco/network/graph/neighbours.h"

namespace orisco::network {
namespace {

using lumen::Section;
using lumen::Tips;

/// A neighbour with less than this share of a vessel's radius does not move its centroid.
constexpr double least_disturbing = 0.4;
/// In voxels: a neighbour whose wall is further away is not looked at.
constexpr double touching = 0.5;
/// A neighbour sticks out where it reaches beyond so many radii, and voxels on top.
constexpr double wall_radii = 1.2;
constexpr double wall_roughness = 0.7;
/// How far the rim of a flat vessel is sought: in radii of its depth, and voxels on top.
constexpr double flattest_radii = 4;
constexpr double flattest_rim = 8;
/// In voxels. Below this, an area tells no radius.
constexpr double thinnest = 0.4;
/// In caps: how far back a face that cuts a vessel at a slant spoils its sections.
constexpr double slanted_cut = 3;

/// Whether another vessel, which is no mere twig beside it, sticks out of its cross-section.
bool is_disturbed(const Path& path, int index, const std::vector<Neighbours::Ball>& others) {
  const Sample& sample = path[index];
  const Vector3 axis = tangent_at(path, index);
  const auto sticks_out = [&](const Neighbours::Ball& ball) {
    const Vector3 offset = ball.centre - sample.position;
    const double along = dot(offset, axis);
    const double cut = ball.radius * ball.radius + 1 - along * along;
    const double reach = sample.radius + touching + ball.radius;
    return dot(offset, offset) < reach * reach && cut > 0 &&
           ball.radius > least_disturbing * sample.radius &&
           length(offset - along * axis) + std::sqrt(std::max(cut - 1, 0.0)) >
               wall_radii * sample.radius + wall_roughness;
  };
  return std::ranges::any_of(others, sticks_out);
}

/// Marks the samples that nothing disturbs. One search serves several of them.
void find_clear(Path& path, int edge, const Neighbours& neighbours) {
  constexpr int per_search = 6;
  for (int first = 0; first < std::ssize(path); first += per_search) {
    const int end = std::min(first + per_search, static_cast<int>(path.size()));
    const Vector3 middle = path[(first + end) / 2].position;
    double reach = 0;
    for (int i = first; i < end; ++i) {
      reach = std::max(reach, length(path[i].position - middle) + path[i].radius + touching);
    }
    std::vector<Neighbours::Ball> others = neighbours.near(middle, reach);
    std::erase_if(others, [=](const Neighbours::Ball& ball) { return ball.edge == edge; });
    for (int i = first; i < end; ++i) {
      path[i].clear = !path[i].bridged && !is_disturbed(path, i, others);
    }
  }
}

/// A vessel's cap is not clear, nor is the part of it that a face of the image cuts at a slant.
void cloud_tip(Graph& graph, Graph::End end, const Lattice& lattice) {
  for (int steps = 0; steps < graph.samples(end) / 2; ++steps) {
    Sample& sample = graph.at(end, steps);
    const double room = sample.radius + 1;
    const auto is_near_face = [&](int axis) {
      return std::min(sample.position[axis],
                      (lattice.size[axis] - 1) * lattice.step[axis] - sample.position[axis]) < room;
    };
    if (steps > room &&
        (steps > slanted_cut * room || std::ranges::none_of(std::array{0, 1, 2}, is_near_face))) {
      return;
    }
    sample.clear = false;
  }
}

/// A flat vessel does not fit the disc of its depth.
Section whole_section(const Sample& sample, const Vector3& axis, const Evidence& evidence,
                      const Lattice& lattice) {
  const Section disc = section_at(sample, axis, evidence, lattice);
  if (!disc.spills) {
    return disc;
  }
  const lumen::Slice slice = lumen::slice_at(
      sample.position, axis, flattest_radii * sample.radius + flattest_rim, evidence, lattice);
  const double radius = std::sqrt(slice.area / std::numbers::pi);
  return slice.is_whole && radius > disc.radius ? Section{slice.centre, radius} : disc;
}

void centre_path(Path& path, const Evidence& evidence, const Lattice& lattice) {
  const std::array tips{path.front().position, path.back().position};
  // A coil that smoothing has drawn in regains its length over several rounds.
  constexpr int most_rounds = 7;
  constexpr double settled_growth = 1.025;
  double growth = 1;
  for (int round = 0; round < 2 || (round < most_rounds && growth > settled_growth); ++round) {
    path = round < 2 ? path : resampled(path);
    const Path before = path;
    for (int i = 0; i < std::ssize(path); ++i) {
      if (path[i].clear) {
        const Section section = whole_section(path[i], tangent_at(before, i), evidence, lattice);
        path[i].position = section.centre;
        path[i].radius = section.radius > 0 ? std::max(section.radius, thinnest) : path[i].radius;
      }
    }
    smooth_radii(path);
    smooth_course(path, Tips::free);
    growth = length_of(path) / (length_of(before) + 1);
  }
  path.front().position = tips[0];
  path.back().position = tips[1];
}

}  // namespace

void smooth_paths(Graph& graph, lumen::Samples samples, engine::Scheduler& scheduler) {
  scheduler.run(static_cast<int>(graph.edges.size()), 0, [&](int edge, int /*thread*/) {
    Path& path = graph.edges[edge].path;
    path = resampled(path);
    smooth_course(path, Tips::pinned, samples);
    path = resampled(path);
  });
}

void smooth_skeleton(Graph& graph, engine::Scheduler& scheduler) {
  smooth_paths(graph, lumen::Samples::raw, scheduler);
  for (const Graph::Ends& ends : graph.ends()) {
    for (const Graph::End end : ends) {
      const Sample root = graph.at(end, 0);
      int outside = 0;
      while (outside < graph.samples(end) &&
             length(graph.at(end, outside).position - root.position) < root.radius + 1) {
        ++outside;
      }
      for (int steps = 0; ends.size() > 2 && outside < graph.samples(end) && steps < outside;
           ++steps) {
        double& radius = graph.at(end, steps).radius;
        radius = std::min(radius, graph.at(end, outside).radius);
      }
    }
  }
}

void centre(Graph& graph, const Evidence& evidence, const Lattice& lattice,
            engine::Scheduler& scheduler) {
  const Neighbours neighbours(graph);
  const std::vector<Graph::Ends> ends = graph.ends();
  scheduler.run(static_cast<int>(graph.edges.size()), 0, [&](int edge, int /*thread*/) {
    Path& path = graph.edges[edge].path;
    find_clear(path, edge, neighbours);
    for (const Graph::End end : {Graph::End{edge, 0}, Graph::End{edge, 1}}) {
      graph.at(end, 0).clear = false;
      if (ends[graph.node(end)].size() == 1) {
        cloud_tip(graph, end, lattice);
      }
    }
    centre_path(path, evidence, lattice);
  });
}

}  // namespace orisco::network
