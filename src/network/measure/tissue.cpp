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

TissueSampler::TissueSampler(const Grid& grid, double share) : grid_(grid), lattice_(grid) {
  const double count = std::min(wanted_points / std::max(share, least_share),
                                static_cast<double>(grid.box().count()) / voxels_per_point);
  // A lattice of irrational steps, the powers of the inverse plastic number, lines up with nothing.
  constexpr std::array steps{0.7548776662466927, 0.5698402909980532};
  for (int i = 0; i < count; ++i) {
    const auto along = [&](int axis, double place) {
      return ((place - std::floor(place)) * grid.size[axis] - 0.5) * lattice_.step[axis];
    };
    waiting_.push_back({along(0, 0.5 + i * steps[0]), along(1, 0.5 + i * steps[1]),
                        along(2, (i + 0.5) / std::ceil(count))});
  }
}

void TissueSampler::add(View<const float> plane) {
  for (; next_ < waiting_.size(); ++next_) {
    const auto [x, y, z] = lattice_.nearest(lattice_.clamped(waiting_[next_]));
    if (z != plane.box.begin[2]) {
      return;
    }
    if (std::isfinite(plane(x, y, z))) {
      kept_.push_back(waiting_[next_]);
    }
  }
}

std::vector<Network::TissuePoint> TissueSampler::measure(const Graph& graph,
                                                         engine::Scheduler& scheduler) const {
  if (graph.edges.empty()) {
    return {};
  }
  constexpr int batch = 256;
  const Neighbours neighbours(graph);
  const int count = static_cast<int>(kept_.size());
  std::vector<Network::TissuePoint> points(count);
  scheduler.run((count + batch - 1) / batch, 0, [&](int task, int /*thread*/) {
    for (int i = task * batch; i < std::min((task + 1) * batch, count); ++i) {
      points[i] = {lattice_.to_physical(kept_[i], grid_),
                   lattice_.unit * neighbours.distance_to_wall(kept_[i])};
    }
  });
  std::erase_if(points, [](const Network::TissuePoint& point) { return point.distance <= 0; });
  return points;
}

}  // namespace orisco::network
