#include "orisco/learn/lesson.h"

#include "orisco/learn/correction.h"
#include "orisco/learn/gate.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/readout/inference/likeness.h"

namespace orisco::learning {
namespace {

/// A smaller gain of the held-out Dice is within its noise.
constexpr double least_gain = 0.003;

/// The standard error of a held-out Dice, as that of a share. A stroke's neighbours err together.
double chance_of(double dice, std::int64_t vessel_labels) {
  constexpr double labels_that_err_together = 5;
  return std::sqrt(dice * (1 - dice) * labels_that_err_together /
                   static_cast<double>(vessel_labels));
}

}  // namespace

void Lesson::add(const LabelledScan& scan, const VesselnessSettings& settings, const Score& score,
                 const Execution& execution) {
  check_same_grid(scan.scan.grid, scan.labels.grid, "the labels");
  Labels labels(scan.labels, learning_.complete, execution);
  const std::size_t held =
      labels.bytes() + ExampleSampler::bytes(scans_) + examples_.size() * sizeof(Example);
  ExampleSampler sampler(scan.labels, labels, scans_);
  // The fit takes less memory than the score and the sampler, which are gone by then.
  engine::with_reserve(execution, held, [&](const Execution& rest) {
    score([&](const vessel::readout::ScoreSlab& slab) { sampler.add(slab); }, rest);
  });
  const model::Source source{scan.name, median(scan.scan.grid.spacing),
                             sampler.count(Label::vessel), sampler.count(Label::background),
                             vessel::readout::context_for_source(settings, scan.scan.grid)};
  require(source.vessel_labels + source.background_labels > 0, "no label lies on the scan",
          scan.name.empty() ? "" : " ", scan.name, ", or within its mask");
  for (Example& example : sampler.examples(settings)) {
    // Groups of different scans stay apart.
    example.group = example.group * scans_ + sources_.size();
    examples_.push_back(example);
  }
  sources_.push_back(source);
  first_settings_ = first_settings_.value_or(settings);
}

LearnedModel Lesson::finish(const Execution& execution) const {
  const VesselnessSettings& settings = first_settings_.value();
  LearningReport report;
  for (const model::Source& source : sources_) {
    report.vessel_labels += std::llround(source.vessel_labels);
    report.background_labels += std::llround(source.background_labels);
  }
  require(report.vessel_labels > 0, "the labels mark no vessel; paint some with 1");
  require(report.background_labels > 0,
          "the labels mark no background; paint some with 2, or declare a whole mask as complete");

  model::Definition definition = settings.model.value().definition();
  model::Lesson lesson =
      definition.lesson.value_or(model::Lesson{definition.name, false, false, {}, {}});
  const FittedCorrection fitted = fit_correction(
      examples_, lesson.correction, definition.mask_levels.low, engine::part_of(execution, 0, 0.9));
  report.dice_before = fitted.dice_before;
  report.dice_after = fitted.dice_after;
  const double before = fitted.dice_before.value_or(0);
  const bool is_no_better =
      fitted.dice_after && *fitted.dice_after <= before - chance_of(before, report.vessel_labels);
  if (!fitted.dice_after) {
    report.warning =
        "the labels are too few to test the model on; paint at least three separate strokes of "
        "each class";
  } else if (is_no_better) {
    report.warning =
        "the labels brought nothing, so the model gives what its start does; paint where the mask "
        "is wrong";
  } else if (*fitted.dice_after < before + least_gain) {
    report.warning =
        "the labels brought nothing that they can show; compare the masks, and paint more where "
        "the mask is wrong";
  }
  if (!is_no_better) {
    lesson.correction = fitted.correction;
    lesson.replaced = lesson.replaced.value_or(model::Replaced{
        definition.mask_levels, definition.layers.gate_in, definition.layers.gate_out});
    definition.mask_levels = learned_levels;
    refit_gate(definition.layers, examples_, fitted.probabilities);
  }
  lesson.dark = settings.dark;
  lesson.hollow = settings.hollow;
  lesson.sources.insert(lesson.sources.end(), sources_.begin(), sources_.end());
  definition.name = "learned";
  definition.lesson = lesson;
  engine::Scheduler(execution).finish();
  return {Model(std::move(definition)), report, settings};
}

}  // namespace orisco::learning
