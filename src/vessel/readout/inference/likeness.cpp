#include "orisco/vessel/readout/inference/likeness.h"

#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/readout/inference/bound_model.h"

namespace orisco::vessel::readout {
namespace {

/// Either difference alone halves a correction. Voxels that differ by a third were recorded with
/// another protocol; the contexts differ so much at about three times the relative noise.
constexpr double halving_log_voxel = 0.3;
constexpr double halving_context = 2;

}  // namespace

std::vector<double> context_for_source(const VesselnessSettings& settings, const Grid& grid) {
  std::vector<double> numbers;
  std::ranges::transform(context_of(1, settings, grid).numbers, std::back_inserter(numbers),
                         [](float number) { return printable(number); });
  return numbers;
}

double likeness(const VesselnessSettings& settings, const Grid& grid) {
  const std::optional<model::Lesson>& lesson = settings.model.value().definition().lesson;
  if (!lesson || !lesson->correction || lesson->sources.empty()) {
    return 1;
  }
  const std::vector<double> context = context_for_source(settings, grid);
  const auto squared_distance = [&](const model::Source& source) {
    double sum = std::pow(std::log(median(grid.spacing) / source.voxel) / halving_log_voxel, 2);
    for (std::size_t i = 0; i < source.context.size(); ++i) {
      sum += std::pow((context[i] - source.context[i]) / halving_context, 2);
    }
    return sum;
  };
  // The fourth power leaves the scans of one study all but the whole correction.
  const double nearest = squared_distance(std::ranges::min(lesson->sources, {}, squared_distance));
  return 1 / (1 + nearest * nearest);
}

Interval mask_levels(const VesselnessSettings& settings, const Grid& grid) {
  const model::Definition& definition = settings.model.value().definition();
  const Interval own = definition.mask_levels;
  const std::optional<model::Lesson>& lesson = definition.lesson;
  const Interval start = lesson && lesson->replaced ? lesson->replaced->mask_levels : own;
  const double share = likeness(settings, grid);
  return {std::lerp(start.low, own.low, share), std::lerp(start.high, own.high, share)};
}

}  // namespace orisco::vessel::readout
