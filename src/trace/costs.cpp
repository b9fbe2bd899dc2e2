#include "orisco/trace/costs.h"

#include <queue>

#include "orisco/engine/resample/gaussian.h"

namespace orisco::tracing {
namespace {

/// In voxels, against the noise; and in radii, which makes the middle the likeliest.
constexpr double noise_blur = 0.7;
constexpr double core_blur = 0.5;
/// In the contrast of the brightest click: bone, calcium and another phase of the agent lie above.
constexpr Interval too_bright{1.35, 1.7};
/// Of the brighter click's contrast over the dimmer's.
constexpr double one_lumen = 1.8;
constexpr double usual_excess = 1.12;
/// What is left of a voxel's likeness if it is too bright, and if the model sees no vessel in it.
constexpr float left_if_too_bright = 0.4F;
constexpr float left_if_unlikely = 0.65F;
constexpr float least_likeness = 0.08F;
/// So steep that no way through a wall pays, though it be far shorter.
constexpr float steepness = 6;

}  // namespace

engine::Volume<float> costs_of(const Surroundings& around, std::span<const Click> clicks,
                               engine::Scheduler& scheduler) {
  const double background = std::ranges::min(clicks, {}, &Click::background).background;
  const auto [dimmest, brightest] = std::ranges::minmax(clicks, {}, &Click::level);
  // Clicks of about one level lie in one lumen, and the brighter has caught some of a neighbour.
  const double least = dimmest.level - background;
  const double most = brightest.level - background;
  const double usual = most < one_lumen * least ? std::min(most, usual_excess * least) : most;
  const Box& box = around.greys.box;
  const auto fill = [&](View<float> volume, const auto& value_at) {
    scheduler.run_planes(box, [&](int z, int /*thread*/) {
      for (float& value : engine::plane_of(volume, z)) {
        value = static_cast<float>(value_at(&value - volume.data));
      }
    });
  };
  const engine::Volume<float> likeness(box);
  fill(likeness, [&](std::ptrdiff_t i) {
    return std::isfinite(around.greys.data[i]) ? around.greys.data[i] - background : 0;
  });
  blur(likeness, around.lattice, noise_blur, scheduler);

  // The flank of a bone passes through the lumen's level, so the excess is spread over it.
  engine::Volume<float> other(box);
  fill(other, [&](std::ptrdiff_t i) {
    const double contrasts = likeness.data[i] / usual;
    return std::clamp((contrasts - too_bright.low) / (too_bright.high - too_bright.low), 0.0, 1.0);
  });
  blur(other, around.lattice, 1, scheduler);
  fill(likeness, [&](std::ptrdiff_t i) {
    return std::clamp(likeness.data[i] / least, 0.0, 1.0) *
           std::lerp(1.0F, left_if_too_bright, std::min(2.5F * other.data[i], 1.0F)) *
           std::lerp(left_if_unlikely, 1.0F, around.probability.data[i]);
  });
  std::ranges::copy(likeness, other.begin());
  blur(other, around.lattice, core_blur * std::ranges::min(clicks, {}, &Click::radius).radius,
       scheduler);
  fill(other, [&](std::ptrdiff_t i) {
    const float both = std::cbrt(likeness.data[i] * other.data[i] * other.data[i]);
    return std::pow(std::lerp(least_likeness, 1.0F, both), -steepness);
  });
  return other;
}

Arrivals::Arrivals(View<const float> costs, const Lattice& lattice, const Index3& start,
                   const Index3& goal, double detour)
    : totals(costs.box) {
  std::array<float, engine::cube_steps.size()> halves{};
  std::ranges::transform(engine::cube_steps, halves.begin(), [&](const Index3& step) {
    return static_cast<float>(length(lattice.position(step)) / 2);
  });
  using Entry = std::pair<float, Index3>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::ranges::fill(totals, HUGE_VALF);
  std::apply(totals, start) = 0;
  for (queue.emplace(0, start);
       !queue.empty() && queue.top().first <= detour + std::apply(totals, goal);) {
    const auto [total, voxel] = queue.top();
    queue.pop();
    for (std::size_t i = 0; total == std::apply(totals, voxel) && i < halves.size(); ++i) {
      const Index3 next = voxel + engine::cube_steps[i];
      if (!engine::holds(costs.box, next)) {
        exit = engine::holds({{}, lattice.size}, next) ? std::min<double>(exit, total) : exit;
        continue;
      }
      // Each step must raise a total, however large that is.
      const float reached =
          std::max(total + halves[i] * (std::apply(costs, voxel) + std::apply(costs, next)),
                   total * (1 + 1e-6F));
      if (reached < std::apply(totals, next)) {
        std::apply(totals, next) = reached;
        queue.emplace(reached, next);
      }
    }
  }
}

std::vector<Vector3> Arrivals::descent_from(Index3 voxel, const Lattice& lattice) const {
  const auto total_at = [&](const Index3& at) {
    return engine::holds(totals.box, at) ? std::apply(totals, at) : HUGE_VALF;
  };
  std::vector<Vector3> positions{lattice.position(voxel)};
  while (total_at(voxel) > 0) {
    voxel = voxel + std::ranges::min(engine::cube_steps, {},
                                     [&](const Index3& step) { return total_at(voxel + step); });
    positions.push_back(lattice.position(voxel));
  }
  return positions;
}

}  // namespace orisco::tracing
