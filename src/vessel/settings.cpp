#include "orisco/vessel/settings.h"

#include <algorithm>
#include <cmath>

#include "orisco/model/definition.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/readout/statistics.h"

namespace orisco {
namespace {

void check_radius(const char* name, std::optional<double> radius, const Grid& grid) {
  if (!radius) {
    return;
  }
  require_positive(name, *radius);
  const Interval limits = vessel::radius_limits(grid);
  require(vessel::holds_radius(grid, *radius), "the ", name, " ", *radius,
          " does not fit this grid, which holds radii from ", printable(limits.low), " to ",
          printable(limits.high), " in the unit of its spacing");
}

/// The read-out was trained with one profile and cap, at several degrees.
bool suits_the_read_out(const wavelet::Design& design) {
  const wavelet::Design trained = vesselness_wavelet();
  return design.cap.shape == trained.cap.shape &&
         std::ranges::all_of(std::array{0.2, 0.5, 0.8}, [&](double rho) {
           return design.profile(rho) == trained.profile(rho);
         });
}

bool asks_for_a_weighted_step(const VesselnessSettings& settings) {
  const std::size_t neutral_weights = settings.statistics.empty() ? 0 : 1;
  return settings.weights.size() > neutral_weights || settings.remove_background.value_or(false) ||
         std::isfinite(settings.limit.value_or(HUGE_VAL)) || !suits_the_read_out(settings.wavelet);
}

}  // namespace

wavelet::Design vesselness_wavelet() {
  return {.profile = wavelet::power_profile(4, 2), .degree = 6, .series_order = 14};
}

void check(const VesselnessSettings& settings, const Grid& grid) {
  check_grid(grid);
  require_positive("contrast", settings.contrast.value_or(1));
  require_not_negative("noise", settings.noise.value_or(0));
  require(settings.limit.value_or(1) > 0, "the limit must be positive, not ",
          settings.limit.value_or(1));
  for (const double weight : settings.weights) {
    require_positive("weight of a scale", weight);
  }
  if (const auto& window = settings.window) {
    require(window->low < window->high, "the window's low end ", window->low,
            " must be below its high end ", window->high);
  }
  const auto& min = settings.min_radius;
  const auto& max = settings.max_radius;
  require(!(min && max && *min > *max), "the minimum radius ", min.value_or(0),
          " is above the maximum radius ", max.value_or(0));
  check_radius("minimum radius", min, grid);
  check_radius("maximum radius", max, grid);
  if (!settings.statistics.empty()) {
    vessel::readout::Statistics::from(settings.statistics);
  }
  require(!(settings.hollow && vessel::is_weighted(vessel::explicit_settings(settings))),
          "hollow vessels cannot be filled with ", vessel::weighted_causes);
  if (const auto& model = settings.model; model && model::reads_hounsfield(*model)) {
    require(!settings.dark && !settings.hollow, "the model ", model->name(),
            " reads Hounsfield units, and finds no dark or hollow vessels; use the model general");
  }
}

VesselnessSettings vessel::explicit_settings(VesselnessSettings settings) {
  if (asks_for_a_weighted_step(settings)) {
    settings.method = VesselnessMethod::weighted;
  }
  if (is_weighted(settings)) {
    settings.model.reset();
  } else if (!settings.model && !settings.statistics.empty()) {
    settings.model = Model::built_in("general");
  }
  if (settings.model && settings.model->definition().lesson) {
    settings.dark = settings.dark || settings.model->definition().lesson->dark;
    settings.hollow = settings.hollow || settings.model->definition().lesson->hollow;
  }
  return settings;
}

wavelet::Design vessel::quick_wavelet() {
  wavelet::Design design = vesselness_wavelet();
  design.degree = 2;
  design.series_order = 12;
  return design;
}

Interval vessel::radius_limits(const Grid& grid) {
  const auto& [x, y, z] = grid.spacing;
  return {std::ranges::min(grid.spacing) / 2,
          median({x * grid.size[0], y * grid.size[1], z * grid.size[2]}) / 2};
}

bool vessel::holds_radius(const Grid& grid, double radius) {
  constexpr double slack = 1 + 1e-3;
  const Interval limits = radius_limits(grid);
  return radius * slack >= limits.low && radius <= limits.high * slack;
}

Interval vessel::radii_within(const VesselnessSettings& settings, const Grid& grid,
                              Interval defaults) {
  const Interval limits = radius_limits(grid);
  // An end left open keeps at least an octave from the other.
  const double high = settings.max_radius.value_or(printable(
      std::min(std::max(defaults.high, 2 * settings.min_radius.value_or(0)), limits.high)));
  const double low = settings.min_radius.value_or(
      std::min(high, printable(std::max(std::min(defaults.low, high / 2), limits.low))));
  return {low, std::max(low, high)};
}

}  // namespace orisco
