#include "orisco/vessel/readout/inference/bound_model.h"

#include <cmath>

#include "orisco/model/definition.h"
#include "orisco/model/hounsfield.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/readout/pyramid/invariants.h"

namespace orisco::vessel::readout {
namespace {

/// In units of the contrast: less noise than this counts as this much.
constexpr double least_noise = 3e-4;

/// From one level to the next, beyond those that the statistics tell of.
constexpr double noise_decay = 0.7;

using Numbers = std::array<double, context_count>;
/// The numbers before this one describe the level, the grid and the settings; the rest, the scan.
constexpr int first_of_scan = 6;

Context with_numbers(double noise, double floor, const Numbers& numbers) {
  Context context{static_cast<float>(noise), static_cast<float>(floor), {}};
  std::ranges::transform(numbers, context.numbers.begin(), [](double number) {
    return static_cast<float>(std::clamp(number, -4.0, 4.0));
  });
  return context;
}

/// Hounsfield units need no statistics, so an organ reads the same whatever else the scan holds.
/// Bodies have known sizes instead.
Context hounsfield_context(int level, Numbers numbers, const Grid& grid) {
  using namespace model::hounsfield;
  numbers[first_of_scan] = 2 * std::log(median(grid.spacing));
  numbers[first_of_scan + 1] = level / 4.0 - 1;
  return with_numbers(band_noise / range * std::pow(noise_decay, level / 2.0), 0, numbers);
}

Context relative_context(int level, Numbers numbers, const VesselnessSettings& settings) {
  const Statistics scan = Statistics::from(settings.statistics);
  const auto noise_at = [&](int k) {
    const int last = std::min(k, fine_levels - 1);
    const double deviation = settings.noise.value() * std::abs(scan.bands[last].noise);
    return least_noise + deviation / scan.contrast * std::pow(noise_decay, k - last);
  };
  const auto salience = [&](int k, double Statistics::Band::*polarity) {
    return std::asinh(scan.bands[k].*polarity / noise_at(k)) / 2 - 1;
  };
  const auto share = [](double value) { return std::asinh(value / 0.05) / 2; };
  const std::array<double, context_count - first_of_scan> of_scan{
      std::log(noise_at(level)) / 2 + 2,
      std::log(noise_at(0)) / 2 + 2,
      std::log(noise_at(2) / noise_at(0)) + 0.5,
      share(-scan.floor),
      share(scan.upper),
      salience(std::min(level, fine_levels - 1), &Statistics::Band::bright),
      salience(1, &Statistics::Band::bright),
      salience(1, &Statistics::Band::dark),
      share(scan.bands[3].bright),
      share(scan.bands[3].dark)};
  std::ranges::copy(of_scan, &numbers[first_of_scan]);
  return with_numbers(noise_at(level), scan.floor, numbers);
}

Layer layer_of(const model::Matrix& matrix) {
  const std::span<const float> bias = matrix.row(matrix.rows() - 1);
  return {matrix.values.data(), {bias.begin(), bias.end()}};
}

Layer layer_of(const model::Matrix& matrix, const Context& context) {
  Layer layer = layer_of(matrix);
  int row = matrix.rows() - 1 - context_count;
  for (const float number : context.numbers) {
    std::ranges::transform(layer.bias, matrix.row(row++), layer.bias.begin(),
                           [=](float bias, float weight) { return bias + number * weight; });
  }
  return layer;
}

}  // namespace

Context context_of(int level, const VesselnessSettings& settings, const Grid& grid) {
  const double radius = median(grid.spacing) * level_radius(level);
  const Numbers numbers{
      std::min(level, 5) / 2.5 - 1,      std::log1p(std::ranges::max(grid.spacing) / radius),
      std::ranges::max(thickness(grid)), std::ranges::min(thickness(grid)),
      settings.hollow ? 1.0 : 0,         settings.wavelet.degree < 4 ? 1.0 : 0};
  return model::reads_hounsfield(settings.model.value())
             ? hounsfield_context(level, numbers, grid)
             : relative_context(level, numbers, settings);
}

BoundModel::BoundModel(const VesselnessSettings& settings, const Grid& grid)
    : model(settings.model.value()),
      hollow(settings.hollow),
      trust(trust_in_correction(settings, grid)) {
  const model::Layers& layers = model.definition().layers;
  for (int level = 0; level < most_levels; ++level) {
    contexts.push_back(context_of(level, settings, grid));
    cell_in.push_back(layer_of(layers.cell_in, contexts.back()));
  }
  cell_out = layer_of(layers.cell_out);
  head = {layer_of(layers.head_in, contexts[0]), layer_of(layers.head_hidden),
          layer_of(layers.head_out)};
  gate = {layer_of(layers.gate_in, contexts[1]), layer_of(layers.gate_out)};
  if (const auto& lesson = model.definition().lesson; lesson && lesson->correction) {
    correction = {layer_of(lesson->correction->in), layer_of(lesson->correction->out)};
    if (trust.share < least_of_a_kind && lesson->replaced) {
      gate = {layer_of(lesson->replaced->gate_in, contexts[1]),
              layer_of(lesson->replaced->gate_out)};
    }
  }
}

}  // namespace orisco::vessel::readout
