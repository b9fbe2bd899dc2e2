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
/// Where there is no bone, what is brighter is the trunk between two thin vessels. Each doubling,
/// up to so many contrasts, adds this to the likeness, which draws the way from its flank to its
/// core.
constexpr double gain_of_a_trunk = 0.07;
constexpr double brightest_trunk = 4;
constexpr float least_likeness = 0.08F;
/// So steep that no way through a wall pays, though it be far shorter.
constexpr double steepness = 6;
/// In the tissue's spreads: a vessel of so little contrast has stretches as dark as a wall. Its
/// costs are gentler, or a long way through bright noise would pay.
constexpr Interval faint_contrasts{4, 8};
constexpr double steepness_if_faint = 3;
/// A click that reads dimmer has met a dip of the noise.
constexpr double faintest_contrast = 2.5;

}  // namespace

engine::Volume<float> costs_of(const Surroundings& around, std::span<const Click> clicks,
                               engine::Scheduler& scheduler) {
  const double background = std::ranges::min(clicks, {}, &Click::background).background;
  const auto [dimmest, brightest] = std::ranges::minmax(clicks, {}, &Click::level);
  // Clicks of about one level lie in one lumen, and the brighter has caught some of a neighbour.
  const double least = std::max(dimmest.level - background, faintest_contrast * dimmest.spread);
  const double most = std::max(brightest.level - background, least);
  const double usual = most < one_lumen * least ? std::min(most, usual_excess * least) : most;
  const double clarity =
      (least / dimmest.spread - faint_contrasts.low) / (faint_contrasts.high - faint_contrasts.low);
  const auto power =
      static_cast<float>(std::lerp(steepness_if_faint, steepness, std::clamp(clarity, 0.0, 1.0)));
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
    const double contrasts = likeness.data[i] / least;
    const double by_excess =
        around.shows_calcium
            ? std::lerp(1.0F, left_if_too_bright, std::min(2.5F * other.data[i], 1.0F))
            : 1 + gain_of_a_trunk * std::log2(std::clamp(contrasts, 1.0, brightest_trunk));
    return std::clamp(contrasts, 0.0, 1.0) * by_excess *
           std::lerp(left_if_unlikely, 1.0F, around.probability.data[i]);
  });
  std::ranges::copy(likeness, other.begin());
  blur(other, around.lattice, core_blur * std::ranges::min(clicks, {}, &Click::radius).radius,
       scheduler);
  fill(other, [&](std::ptrdiff_t i) {
    const float both = std::cbrt(likeness.data[i] * other.data[i] * other.data[i]);
    return std::pow(std::lerp(least_likeness, 1.0F, both), -power);
  });
  return other;
}

Arrivals::Arrivals(View<const float> costs, const Lattice& lattice, const Index3& start,
                   const Index3& goal, double detour)
    : totals(costs.box) {
  const auto place_of = [&](const Index3& voxel) { return &std::apply(costs, voxel) - costs.data; };
  const Box& box = costs.box;
  std::array<float, engine::cube_steps.size()> halves{};
  std::array<std::ptrdiff_t, engine::cube_steps.size()> strides{};
  for (std::size_t i = 0; i < halves.size(); ++i) {
    const auto [x, y, z] = engine::cube_steps[i];
    halves[i] = static_cast<float>(length(lattice.position({x, y, z})) / 2);
    strides[i] = (std::ptrdiff_t{z} * box.size(1) + y) * box.size(0) + x;
  }
  const Box interior = grown(box, {-1, -1, -1});
  using Entry = std::pair<float, Index3>;
  const auto is_dearer = [](const Entry& a, const Entry& b) { return a.first > b.first; };
  std::priority_queue<Entry, std::vector<Entry>, decltype(is_dearer)> queue;
  std::ranges::fill(totals, HUGE_VALF);
  std::apply(totals, start) = 0;
  const float& at_goal = std::apply(totals, goal);
  for (queue.emplace(0, start); !queue.empty() && queue.top().first <= detour + at_goal;) {
    const auto [total, voxel] = queue.top();
    queue.pop();
    const std::ptrdiff_t here = place_of(voxel);
    const bool is_interior = engine::holds(interior, voxel);
    for (std::size_t i = 0; total == totals.data[here] && i < halves.size(); ++i) {
      const Index3 next = voxel + engine::cube_steps[i];
      if (!is_interior && !engine::holds(box, next)) {
        exit = engine::holds({{}, lattice.size}, next) ? std::min<double>(exit, total) : exit;
        continue;
      }
      const std::ptrdiff_t there = here + strides[i];
      // Each step must raise a total, however large that is.
      const float reached =
          std::max(total + halves[i] * (costs.data[here] + costs.data[there]), total * (1 + 1e-6F));
      if (reached < totals.data[there]) {
        totals.data[there] = reached;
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
