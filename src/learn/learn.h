#pragma once

#include <optional>
#include <string>
#include <vector>

#include "orisco/vessel/vesselness.h"

namespace orisco {

struct LabelledScan {
  Scan scan;
  /// On the scan's grid: 1 for vessel, 2 for background and 0 for neither.
  Scan labels;
  /// For the model's record of what it learned from.
  std::string name{};
  /// The whole image, if unset. Labels beyond it do not count.
  std::optional<Box> region{};
};

struct LearningSettings {
  /// The labels are whole masks: background where they are 0, and else vessel.
  bool complete = false;
};

struct LearningReport {
  /// The labelled voxels that took part.
  std::ptrdiff_t vessel_labels = 0;
  std::ptrdiff_t background_labels = 0;
  /// On labels that were held out, whole strokes at a time: with the model that it started from,
  /// and with the new one. None if the labels are too few to hold any out.
  std::optional<double> dice_before{};
  std::optional<double> dice_after{};
  /// Empty, or a line that says that the labels are too few or brought nothing, and what to do.
  std::string warning{};
};

struct LearnedModel {
  Model model;
  LearningReport report;
  /// The completed ones of the first scan, with the model that it started from.
  VesselnessSettings settings;
};

/// Corrects a model so that it agrees with some labels. It starts from the settings' model, or from
/// the one that is chosen for the first scan. The result does not depend on the execution.
/// Throws std::invalid_argument, naming the cause, if the labels are not valid or lack a class.
LearnedModel learn(const std::vector<LabelledScan>& scans, const VesselnessSettings& settings = {},
                   const LearningSettings& learning = {}, const Execution& execution = {});

}  // namespace orisco
