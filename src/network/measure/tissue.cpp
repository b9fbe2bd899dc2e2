#include "orisco/network/measure/tissue.h"

#include "orisco/network/graph/neighbours.h"

namespace orisco::network {
namespace {

/// So many give the mean distance to about half a percent. A small scan gets one for so many
/// voxels.
constexpr double wanted_points = 12'000;
constexpr double voxels_per_point = 30;
constexpr double least_share = 0.05;

}  // namespace

std::vector<Vector3> tissue_places(const Scan& scan, const Box& box, std::ptrdiff_t searched) {
  const Lattice lattice(scan.grid);
  const auto voxels = static_cast<double>(scan.grid.box().count());
  const double count = std::ceil(
      std::min(wanted_points / std::max(static_cast<double>(searched) / voxels, least_share),
               voxels / voxels_per_point));
  // A lattice of irrational steps, the powers of the inverse plastic number, lines up with nothing.
  constexpr std::array steps{0.7548776662466927, 0.5698402909980532};
  const auto along = [&](int axis, double place) {
    return ((place - std::floor(place)) * lattice.size[axis] - 0.5) * lattice.step[axis];
  };
  std::vector<Vector3> places;
  engine::Scratch memory;
  View<float> plane;
  for (int i = 0; i < count; ++i) {
    const Vector3 place{along(0, 0.5 + i * steps[0]), along(1, 0.5 + i * steps[1]),
                        along(2, (i + 0.5) / count)};
    const Index3 voxel = lattice.nearest(lattice.clamped(place));
    if (!engine::holds(box, voxel)) {
      continue;
    }
    if (!engine::holds(plane.box, voxel) && searched < scan.grid.box().count()) {
      plane = memory.hold(engine::plane_of(box, voxel[2]));
      scan.read(plane);
    }
    if (!plane || std::isfinite(std::apply(plane, voxel))) {
      places.push_back(place);
    }
  }
  return places;
}

std::vector<Network::TissuePoint> measure_tissue(const std::vector<Vector3>& places,
                                                 const Graph& graph, const Grid& grid,
                                                 engine::Scheduler& scheduler) {
  if (graph.edges.empty()) {
    return {};
  }
  constexpr std::size_t batch = 256;
  const Lattice lattice(grid);
  const Neighbours neighbours(graph);
  std::vector<Network::TissuePoint> points(places.size());
  scheduler.run_batches(places.size(), batch, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      points[i] = {lattice.to_physical(places[i], grid),
                   lattice.unit * neighbours.distance_to_wall(places[i])};
    }
  });
  std::erase_if(points, [](const Network::TissuePoint& point) { return point.distance <= 0; });
  return points;
}

}  // namespace orisco::network
