#include "orisco/trace/route.h"

#include "orisco/engine/resample/between.h"
#include "orisco/numeric/require.h"
#include "orisco/path/search.h"
#include "orisco/trace/costs.h"

namespace orisco::tracing {
namespace {

/// A step is this share of the radius, or a voxel, and may turn by so many radians.
constexpr double step_in_radii = 0.35;
constexpr double turn = 0.55;
/// What a turn adds to a step's cost, and what running across the vessel's direction does.
constexpr double turning = 0.3;
constexpr double crossing = 60;
/// The squared sine by which the headings of a straight way miss that direction.
constexpr double straight_enough = 0.12;
/// The search keeps to the voxels whose own way costs at most this much more than the least.
constexpr double corridor = 400;
/// In voxels. A longer route has had room enough, unless it passes what costs as much as tissue.
constexpr double longest_cramped_route = 250;
constexpr double cost_of_tissue = 2000;
/// Beyond this, the way through the voxels is taken as it is.
constexpr std::size_t most_poses = 120'000;

/// The cheapest voxel that a click's own cross-section holds.
Index3 middle_near(const Click& click, View<const float> costs, const Lattice& lattice) {
  Index3 voxel = lattice.nearest(click.position);
  const auto cost_at = [&](const Index3& at) {
    const bool is_near = length(lattice.position(at) - click.position) <= click.radius;
    return is_near && engine::holds(costs.box, at) ? std::apply(costs, at) : HUGE_VALF;
  };
  for (;;) {
    const Index3 next = voxel + std::ranges::min(engine::cube_steps, {}, [&](const Index3& step) {
                          return cost_at(voxel + step);
                        });
    if (cost_at(next) >= std::apply(costs, voxel)) {
      return voxel;
    }
    voxel = next;
  }
}

/// To the start of the arrivals; none if it takes too many poses.
std::optional<std::vector<Vector3>> steer(const Surroundings& around, View<const float> costs,
                                          const Arrivals& left, const Vector3& from,
                                          const Vector3& to, double radius) {
  const Lattice& lattice = around.lattice;
  const double step = std::max(1.0, step_in_radii * radius);
  path::Search search({step, turn, step}, [&](const Vector3& at) {
    return std::apply(left.totals, lattice.nearest(at));
  });
  for (const auto& [x, y, z] : engine::cube_steps) {
    if (x != 0 || y != 0 || z != 0) {
      search.start_from({from, normalized({1.0 * x, 1.0 * y, 1.0 * z})});
    }
  }
  const path::Search::StepCost cost = [&](const path::Pose& pose, bool turns) {
    const Index3 voxel = lattice.nearest(pose.position);
    if (!engine::holds(costs.box, voxel) || std::isinf(std::apply(left.totals, voxel))) {
      return HUGE_VAL;
    }
    const auto [x, y, z] = std::apply(around.directions, voxel);
    const Vector3 across = cross(pose.heading, {x, y, z});
    return step * value_between(costs, lattice, pose.position - step / 2 * pose.heading) *
           (1 + (turns ? turning : 0) +
            crossing * std::max(dot(across, across) - straight_enough, 0.0));
  };
  for (auto index = search.next(); index && search.visited() < most_poses; index = search.next()) {
    if (length(search[*index].pose.position - to) < step) {
      return search.positions_to(*index);
    }
    search.expand(*index, cost);
  }
  return std::nullopt;
}

/// Whether it turns back within a few radii, as a way does that cuts across a hairpin.
bool turns_back(const lumen::Path& path) {
  constexpr double opposite = -0.3;
  constexpr int span = 10;
  for (int i = span; i < std::ssize(path); ++i) {
    if (dot(tangent_at(path, i - span), tangent_at(path, i)) < opposite) {
      return true;
    }
  }
  return false;
}

}  // namespace

Route find_route(const Surroundings& around, std::span<const Click> clicks,
                 engine::Scheduler& scheduler) {
  const Lattice& lattice = around.lattice;
  Route route;
  bool is_cramped = false;
  bool cuts_across = false;
  for (std::size_t leg = 0; leg + 1 < clicks.size(); ++leg) {
    const std::span<const Click> ends = clicks.subspan(leg, 2);
    const engine::Volume<float> costs = costs_of(around, ends, scheduler);
    const Index3 first = middle_near(ends[0], costs, lattice);
    const Index3 last = middle_near(ends[1], costs, lattice);
    const Arrivals left(costs, lattice, last, first, corridor);
    scheduler.advance(0);
    const double least = std::apply(left.totals, first);
    route.wants_more_room =
        route.wants_more_room ||
        (left.exit < least && length(ends[1].position - ends[0].position) < longest_cramped_route &&
         left.exit + Arrivals(costs, lattice, first, last, 0).exit < least);
    is_cramped = is_cramped || std::isfinite(left.exit);
    const double radius = std::min(ends[0].radius, ends[1].radius);
    const auto steered =
        steer(around, costs, left, lattice.position(first), lattice.position(last), radius);
    for (const Vector3& position : steered ? *steered : left.descent_from(first, lattice)) {
      route.path.push_back({position, radius});
      cuts_across = cuts_across ||
                    (left.exit < least && value_between(costs, lattice, position) > cost_of_tissue);
    }
    route.path.push_back({lattice.position(last), radius});
    scheduler.advance(0);
  }
  route.wants_more_room =
      cuts_across || ((route.wants_more_room || (is_cramped && turns_back(route.path))) &&
                      length_of(route.path) < longest_cramped_route);
  return route;
}

}  // namespace orisco::tracing
