#pragma once

#include "orisco/learn/examples.h"

namespace orisco::learning {

/// Of a corrected model. Its probabilities are less sharp than those of long training.
inline constexpr Interval learned_levels{0.4, 0.7};

struct FittedCorrection {
  /// None if the labels brought nothing.
  std::optional<model::Correction> correction;
  /// With it, for each example.
  std::vector<float> probabilities;
  /// On held-out labels; none if there are too few groups of either class.
  std::optional<double> dice_before;
  std::optional<double> dice_after;
};

/// Fits a correction to the labelled examples, while the others hold it near the start where no
/// label speaks. `start` is the correction that the start has already, if any.
FittedCorrection fit_correction(const std::vector<Example>& examples,
                                const std::optional<model::Correction>& start, double level,
                                const Execution& execution);

}  // namespace orisco::learning
