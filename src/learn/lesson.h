#pragma once

#include "orisco/learn/examples.h"
#include "orisco/learn/learn.h"
#include "orisco/model/definition.h"

namespace orisco::learning {

/// Gathers examples scan by scan, and then makes a model of them.
class Lesson {
 public:
  /// Visits the score of a scan: anew, or from memory.
  using Score = std::function<void(const vessel::readout::ScoreVisit&, const Execution&)>;

  Lesson(int scans, const LearningSettings& learning) : scans_(scans), learning_(learning) {}

  /// With the completed settings of that score. All scans must have the same model.
  void add(const LabelledScan& scan, const VesselnessSettings& settings, const Score& score,
           const Execution& execution);

  LearnedModel finish(const Execution& execution) const;

 private:
  int scans_;
  LearningSettings learning_;
  std::optional<VesselnessSettings> first_settings_;
  std::vector<model::Source> sources_;
  std::vector<Example> examples_;
};

}  // namespace orisco::learning
