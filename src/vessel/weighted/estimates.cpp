#include <algorithm>
#include <cmath>

#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/intensities.h"
#include "orisco/vessel/settings.h"
#include "orisco/vessel/weighted/survey.h"
#include "orisco/vessel/weighted/weighted.h"

namespace orisco::vessel::weighted {
namespace {

/// A scale weighs as much as tubes stand out on it, until they do so clearly. A wide tube
/// covers more voxels than a thin one, which its radius makes up for. The constants are a fit; see
/// docs/method.md.
std::vector<double> weigh(const std::vector<Survey::Rung>& rungs, double voxel, bool has_edges) {
  constexpr double of_pure_noise = 0.003;
  const double highest = std::ranges::max(rungs, {}, &Survey::Rung::salience).salience;
  const double by_chance = std::min(0.013, highest / 4);
  std::vector<double> weights;
  for (const auto [radius, salience] : rungs) {
    const double odds = 3 * std::max(salience - by_chance, 0.0) * std::pow(voxel / radius, 2.5);
    // With nothing to go by, the scales that hold less noise weigh more.
    const double trust = highest > of_pure_noise ? odds / (1 + odds) : radius;
    // Among strong edges, bone stands out at fine scales where the vessels sought may not.
    const double caution = has_edges ? std::min(radius / (3 * voxel), 1.0) : 1;
    weights.push_back(caution * std::pow(trust, 0.36) * std::pow(radius, 0.25));
  }
  // A scale too fine to find vessels still places the walls of those that the next one finds.
  for (std::size_t i = weights.size() - 1; i > 0; --i) {
    weights[i - 1] = std::max(weights[i - 1], 0.35 * weights[i]);
  }
  const double heaviest = std::ranges::max(weights);
  std::ranges::transform(weights, weights.begin(), [heaviest](double weight) {
    return printable(std::max(weight / heaviest, 0.01));
  });
  return weights;
}

/// Sets the radii and their weights. An open end leaves out the scales that would not count.
void choose_scales(VesselnessSettings& settings, const Survey::Tubes& tubes, double voxel) {
  constexpr double negligible = 0.12;
  const std::vector<Survey::Rung>& rungs = tubes.rungs;
  // In a scan without noise, even a trace of background counts as an edge, but does no harm.
  const bool has_edges =
      settings.remove_background.value() && tubes.contrast < 100 * settings.noise.value();
  // The wider the opening, the more it leaves of an organ's edge.
  const double widest = has_edges ? std::max(9 * voxel, 2.1 * rungs[0].radius) : HUGE_VAL;
  std::size_t first = 0;
  std::size_t last = rungs.size() - 1;
  if (settings.weights.empty()) {
    const std::vector<double> weights = weigh(rungs, voxel, has_edges);
    while (!settings.min_radius && weights[first] < negligible) {
      ++first;
    }
    while (!settings.max_radius && last > first &&
           (weights[last] < negligible || rungs[last].radius > widest)) {
      --last;
    }
    settings.weights.assign(&weights[first], &weights[last] + 1);
  }
  settings.min_radius = settings.min_radius.value_or(printable(rungs[first].radius));
  settings.max_radius =
      settings.max_radius.value_or(std::max(printable(rungs[last].radius), *settings.min_radius));
}

/// Among faint vessels, anything much brighter only misleads. Where they stand clear of the noise,
/// a limit would gain little, and would widen the brightest.
double choose_limit(double contrast, double noise) {
  const bool faint = contrast > 0 && contrast < 8 * noise;
  return faint ? printable(std::max(1.1 * contrast, 4.5 * noise)) : HUGE_VAL;
}

}  // namespace

Interval widest_radii(const VesselnessSettings& settings, const Grid& grid) {
  // A vessel's cross-section spans two axes, so the middle spacing tells what a grid resolves.
  const double voxel = median(grid.spacing);
  // Thick slices hide no wide vessel, but they do come with wider ones.
  const double wide_voxel = std::sqrt(voxel * std::ranges::max(grid.spacing));
  return radii_within(settings, grid, {1.15 * voxel, 7.4 * wide_voxel});
}

VesselnessSettings complete(const VesselnessSettings& settings, const Scan& scan,
                            const Execution& execution) {
  const Interval radii = widest_radii(settings, scan.grid);
  engine::require_memory(execution,
                         Survey::bytes(scan.grid, radii, engine::thread_count(execution)));
  Survey survey(with_bright_vessels(scan, settings), radii, execution);

  VesselnessSettings completed = settings;
  completed.statistics.clear();
  if (const auto floor = settings.window ? std::nullopt : survey.lift_dark_rim()) {
    completed.window = window_of({*floor, HUGE_VAL}, settings.dark);
  }
  const double noise = settings.noise ? *settings.noise : printable(survey.noise());
  completed.noise = noise;
  // Removing the background costs a little contrast, so it pays only where edges are strong.
  const bool remove_background =
      settings.remove_background ? *settings.remove_background : survey.edge_height() > 4 * noise;
  completed.remove_background = remove_background;
  const Survey::Tubes tubes = survey.tubes(remove_background, noise);
  choose_scales(completed, tubes, median(scan.grid.spacing));
  completed.limit = settings.limit.value_or(choose_limit(tubes.contrast, noise));
  return completed;
}

}  // namespace orisco::vessel::weighted
