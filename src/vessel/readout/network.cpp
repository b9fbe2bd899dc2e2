#include "orisco/vessel/readout/network.h"

#include <cmath>
#include <stdexcept>

#include "orisco/numeric/statistics.h"
#include "orisco/vessel/readout/invariants.h"

namespace orisco::vessel::readout {
namespace {

/// In units of the contrast: less noise than this counts as this much.
constexpr double least_noise = 3e-4;

Context context_of(int level, const VesselnessSettings& settings, const Grid& grid) {
  const Statistics scan = Statistics::from(settings.statistics);
  const auto noise_at = [&](int k) {
    // Beyond the fine levels, noise and clutter are taken to go on falling.
    const int last = std::min(k, fine_levels - 1);
    const double deviation = settings.noise.value() * std::abs(scan.bands[last].noise);
    return least_noise + deviation / scan.contrast * std::pow(0.7, k - last);
  };
  const auto salience = [&](int k, double Statistics::Band::*polarity) {
    return std::asinh(scan.bands[k].*polarity / noise_at(k)) / 2 - 1;
  };
  const auto share = [](double value) { return std::asinh(value / 0.05) / 2; };
  const double radius = median(grid.spacing) * level_radius(level);
  const std::array<double, context_count> numbers{
      std::min(level, 5) / 2.5 - 1,
      std::log1p(std::ranges::max(grid.spacing) / radius),
      std::ranges::max(thickness(grid)),
      std::ranges::min(thickness(grid)),
      settings.hollow ? 1.0 : 0,
      settings.wavelet.degree < 4 ? 1.0 : 0,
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
  Context context{static_cast<float>(noise_at(level)), static_cast<float>(scan.floor), {}};
  std::ranges::transform(numbers, context.numbers.begin(), [](double number) {
    return static_cast<float>(std::clamp(number, -4.0, 4.0));
  });
  return context;
}

/// Hands out the trained weights, layer by layer.
class WeightReader {
 public:
  /// The layer's last rows are those for a context, if it takes one, and then the bias.
  Layer next(int inputs, int outputs, int context_rows = 0) {
    const std::size_t count = std::size_t{1} * (inputs + context_rows + 1) * outputs;
    if (count > rest_.size()) {
      throw std::logic_error("the trained weights do not fit the network");
    }
    const std::span<const float> all = rest_.first(count);
    rest_ = rest_.subspan(count);
    return {all.data(), {all.end() - outputs, all.end()}};
  }

 private:
  std::span<const float> rest_ = trained_weights();
};

Layer in_context(Layer layer, int inputs, const Context& context) {
  const float* weight = layer.weights + inputs * layer.bias.size();
  for (const float number : context.numbers) {
    for (float& bias : layer.bias) {
      bias += number * *weight++;
    }
  }
  return layer;
}

}  // namespace

Network::Network(const VesselnessSettings& settings, const Grid& grid) : hollow(settings.hollow) {
  WeightReader reader;
  const Layer first = reader.next(cell_inputs, cell_hidden, context_count);
  for (int level = 0; level < most_levels; ++level) {
    contexts.push_back(context_of(level, settings, grid));
    cell_in.push_back(in_context(first, cell_inputs, contexts.back()));
  }
  cell_out = reader.next(cell_hidden, cell_outputs);
  head[0] =
      in_context(reader.next(head_inputs, head_first, context_count), head_inputs, contexts[0]);
  head[1] = reader.next(head_first, head_second);
  head[2] = reader.next(head_second, head_outputs);
  gate[0] =
      in_context(reader.next(gate_inputs, gate_hidden, context_count), gate_inputs, contexts[1]);
  gate[1] = reader.next(gate_hidden, 1);
}

}  // namespace orisco::vessel::readout
