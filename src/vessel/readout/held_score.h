#pragma once

#include <map>

#include "orisco/vessel/readout/readout.h"

namespace orisco::vessel::readout {

/// What the head reads of a whole scan, in memory: about 50 bytes for each voxel. Models that were
/// learned from one start differ in their gate and head alone, so they can all be run on it.
class HeldScore {
 public:
  /// The settings must be complete.
  HeldScore(const Scan& scan, const VesselnessSettings& settings, const Execution& execution);
  HeldScore(const HeldScore&) = delete;
  HeldScore& operator=(const HeldScore&) = delete;

  /// As visit_score() with those settings.
  void visit(const ScoreVisit& visit, const Execution& execution) const;

  /// The vesselness and the probability, as run() gives them with a model of the same start.
  void run(const Model& model, const std::function<void(const VesselnessMaps&)>& write,
           const Execution& execution) const;

 private:
  void keep(const ScoreSlab& slab);
  engine::Volume<float> openness_of(const BoundModel& bound, engine::Scheduler& scheduler) const;
  std::vector<Box> slabs() const;

  VesselnessSettings settings_;
  Pyramid pyramid_;
  engine::Volume<float> voxels_;
  /// The images' memory, by the place of each one's view among them.
  std::map<const View<const float>*, engine::Volume<float>> volumes_;
  engine::BundleWindow bundles_;
  HeadImages images_;
};

}  // namespace orisco::vessel::readout
