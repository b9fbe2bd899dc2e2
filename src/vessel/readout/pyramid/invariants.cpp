#include "orisco/vessel/readout/pyramid/invariants.h"

#include <cmath>

#include "orisco/numeric/statistics.h"

namespace orisco::vessel::readout {

std::array<double, 3> thickness(const Grid& grid) {
  std::array<double, 3> result{};
  std::ranges::transform(grid.spacing, result.begin(), [&](double spacing) {
    return std::clamp(std::log2(spacing / median(grid.spacing)), -1.0, 1.0);
  });
  return result;
}

Invariants::Invariants(const wavelet::Wavelet& wavelet, const Grid& image_grid, bool with_direction)
    : tubes_(wavelet, with_direction),
      with_direction_(with_direction),
      harmonics_(tubes_.harmonics()) {
  harmonics_.insert(harmonics_.end(), {{1, -1}, {1, 1}, {1, 0}});
  const std::array<double, 3> weights = thickness(image_grid);
  std::array<int, 3> counts{};
  for (int i = 1; i < std::ssize(harmonics_); ++i) {
    const sphere::Harmonic harmonic = harmonics_[i];
    const int group = std::min(harmonic.l, 3) - 1;
    ++counts[group];
    norms_.members[group].push_back(i);
    if (harmonic.l == 2 && weights != std::array<double, 3>{}) {
      double along = 0;
      for (int axis = 0; axis < 3; ++axis) {
        along += weights[axis] * sphere::real_harmonics(2, Grid().axes[axis])[index_of(harmonic)];
      }
      norms_.axial.push_back(static_cast<float>(along / sphere::isotropic_harmonic / 2));
    }
  }
  // So scaled, all groups answer alike to noise, whatever the degree.
  std::ranges::transform(counts, norms_.scales.begin(),
                         [](int count) { return 3.0F / static_cast<float>(std::max(count, 1)); });
}

void Invariants::measure(const float* responses, float unit, float* values) const {
  const auto channel = [&](std::ptrdiff_t index) { return values + index * engine::tile_lanes; };
  engine::simd::isotropic_response(responses, unit, channel(band));
  simd::find_lines(tubes_.steering(), responses, unit, channel(tube));
  simd::find_norms(norms_, responses, static_cast<float>(unit / sphere::isotropic_harmonic),
                   channel(edge));
  if (with_direction_) {
    tubes_.find_directions(responses, channel(direction()));
  }
}

std::optional<int> Invariants::place_of(Channel channel) const {
  if (channel == higher_degrees) {
    return norms_.members[2].empty() ? std::nullopt : std::optional(own_amplitude + 1);
  }
  if (channel == axial) {
    return norms_.axial.empty() ? std::nullopt : std::optional(direction() - 1);
  }
  return channel < smooth ? std::optional<int>(channel) : std::nullopt;
}

}  // namespace orisco::vessel::readout
