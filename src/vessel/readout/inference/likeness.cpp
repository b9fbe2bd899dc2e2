#include "orisco/vessel/readout/inference/likeness.h"

#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/intensities.h"
#include "orisco/vessel/readout/inference/bound_model.h"

namespace orisco::vessel::readout {
namespace {

/// Either difference alone halves a correction. Voxels that differ by a third were recorded with
/// another protocol; the contexts differ so much at about three times the relative noise.
constexpr double halving_log_voxel = 0.3;
constexpr double halving_context = 2;

/// Trust's bounds, at the distance that halves a correction. Parts of one stack lie a tenth to a
/// third as far apart. A lost trunk is the worse error.
constexpr double most_taken = 7.5;
constexpr double most_added = 15;

/// From the nearest scan that the correction was learned from; 1 halves it.
double distance_from_lesson(const VesselnessSettings& settings, const Grid& grid) {
  const std::optional<model::Lesson>& lesson = settings.model.value().definition().lesson;
  if (!lesson || !lesson->correction || lesson->sources.empty()) {
    return 0;
  }
  const std::vector<double> context = context_for_source(settings, grid);
  const auto distance = [&](const model::Source& source) {
    double sum = std::pow(std::log(median(grid.spacing) / source.voxel) / halving_log_voxel, 2);
    for (std::size_t i = 0; i < source.context.size(); ++i) {
      sum += std::pow((context[i] - source.context[i]) / halving_context, 2);
    }
    return std::sqrt(sum);
  };
  return distance(std::ranges::min(lesson->sources, {}, distance));
}

/// The fourth power leaves the scans of one study all but the whole correction.
double likeness_at(double distance) {
  return 1 / (1 + std::pow(distance, 4));
}

}  // namespace

std::vector<double> context_for_source(const VesselnessSettings& settings, const Grid& grid) {
  std::vector<double> numbers;
  std::ranges::transform(context_of(1, settings, grid).numbers, std::back_inserter(numbers),
                         [](float number) { return printable(number); });
  return numbers;
}

double likeness(const VesselnessSettings& settings, const Grid& grid) {
  return likeness_at(distance_from_lesson(settings, grid));
}

Trust trust_in_correction(const VesselnessSettings& settings, const Grid& grid) {
  constexpr double same_scan = 1e-6;
  const double distance = std::max(distance_from_lesson(settings, grid), same_scan);
  return {to_float(likeness_at(distance)), to_float(most_taken / distance),
          to_float(most_added / distance)};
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
