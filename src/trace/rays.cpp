#include "orisco/trace/rays.h"

#include <numbers>

#include "orisco/engine/resample/between.h"

namespace orisco::tracing {
namespace {

namespace ellipse = lumen::ellipse;

constexpr int rays = 24;
/// In voxels.
constexpr double stride = 0.4;
constexpr double longest_ray = 70;
/// In the lumen's contrast: a ray also ends in what is this bright.
constexpr double calcium = 1.45;
/// In the median of the rays: a longer one has left through a branch, or along a flat vessel.
constexpr double longest_in_medians = 1.9;
/// Where the model sees the vessel, a ray also ends so many voxels beyond where it no longer does.
/// Else it would run on through organs that are nearer to the lumen's level than to that of fat.
constexpr double seen_probability = 0.5;
constexpr double unseen_probability = 0.1;
constexpr double beyond_the_model = 1;
/// From this radius up, the background is read so many voxels beyond the rays' ends.
constexpr double wide_lumen = 7;
constexpr double beyond_the_wall = 3;

double angle_of(int ray) {
  return 2 * std::numbers::pi * ray / rays;
}

std::vector<float> lengths_from(const Surroundings& around, const Vector3& position,
                                const std::array<Vector3, 2>& axes, const lumen::Ellipse& guess) {
  const auto share_at = [&](const Vector3& at) {
    const double grey = value_between(around.greys, around.lattice, at);
    return std::isfinite(grey) ? (grey - guess[ellipse::background]) /
                                     (guess[ellipse::level] - guess[ellipse::background])
                               : 0;
  };
  double middle = 0;
  for (const Vector3& offset : {axes[0], axes[1], cross(axes[0], axes[1])}) {
    middle += (share_at(position + 0.6 * offset) + share_at(position - 0.6 * offset)) / 6;
  }
  const Interval lumen{std::max(middle, 0.1) / 2,
                       around.shows_calcium ? calcium * std::max(middle, 1.0) : HUGE_VAL};
  const auto probability_at = [&](const Vector3& at) {
    return value_between(around.probability, around.lattice, at);
  };
  const bool is_seen = probability_at(position) > seen_probability;
  std::vector<float> lengths;
  for (int ray = 0; ray < rays; ++ray) {
    const Vector3 heading = std::cos(angle_of(ray)) * axes[0] + std::sin(angle_of(ray)) * axes[1];
    const auto is_inside = [&](double along) {
      const double share = share_at(position + along * heading);
      return share > lumen.low && share < lumen.high &&
             (!is_seen || probability_at(position + std::max(along - beyond_the_model, 0.0) *
                                                        heading) > unseen_probability);
    };
    double along = stride;
    // Noise may dip for a voxel.
    while (along < longest_ray &&
           (is_inside(along) || (along > 4 && is_inside(along + 0.15 * along)))) {
      along += stride;
    }
    lengths.push_back(static_cast<float>(along - stride / 2));
  }
  return lengths;
}

}  // namespace

lumen::Ellipse shape_by_rays(const Surroundings& around, const Vector3& position,
                             const std::array<Vector3, 2>& axes, lumen::Ellipse guess) {
  const std::vector<float> lengths = lengths_from(around, position, axes, guess);
  const double usual = quantile(lengths, 0.4);
  if (usual > wide_lumen) {
    std::vector<float> beyond;
    for (int ray = 0; ray < rays; ++ray) {
      const Vector3 heading = std::cos(angle_of(ray)) * axes[0] + std::sin(angle_of(ray)) * axes[1];
      const double grey = value_between(around.greys, around.lattice,
                                        position + (lengths[ray] + beyond_the_wall) * heading);
      if (grey < guess[ellipse::level]) {
        beyond.push_back(static_cast<float>(grey));
      }
    }
    guess[ellipse::background] =
        beyond.empty() ? guess[ellipse::background] : quantile(beyond, 0.5);
  }
  guess[ellipse::u] = guess[ellipse::v] = guess[ellipse::log_radius] = guess[ellipse::stretch] =
      guess[ellipse::skew] = 0;
  for (int ray = 0; ray < rays; ++ray) {
    const double shorter = std::min(lengths[ray], lengths[(ray + rays / 2) % rays]);
    // A slight difference is that of a centre that is off.
    const double own = std::min<double>(lengths[ray], 1.3 * shorter + 0.5);
    const double radius = std::clamp(own, usual / longest_in_medians, usual * longest_in_medians);
    guess[ellipse::u] += 2 * radius * std::cos(angle_of(ray)) / rays;
    guess[ellipse::v] += 2 * radius * std::sin(angle_of(ray)) / rays;
    guess[ellipse::log_radius] += std::log(std::max(radius, 0.6)) / rays;
    guess[ellipse::stretch] += 2 * std::log(radius) * std::cos(2 * angle_of(ray)) / rays;
    guess[ellipse::skew] += 2 * std::log(radius) * std::sin(2 * angle_of(ray)) / rays;
  }
  return guess;
}

}  // namespace orisco::tracing
