#pragma once

#include "orisco/engine/survey/sample.h"
#include "orisco/vessel/ladder.h"
#include "orisco/vessel/tube_measure.h"

namespace orisco::vessel::weighted {

/// A quick look, for bright tubes between two radii, at a sample of a scan.
class Survey {
 public:
  struct Rung {
    double radius;
    /// How far tubes of this radius stand out from noise and clutter, in deviations of those:
    /// the root mean square of what exceeds three.
    double salience;
  };

  struct Tubes {
    std::vector<Rung> rungs;
    /// The median contrast of what surely is a tube; 0 if too little is.
    double contrast;
  };

  Survey(const Scan& scan, Interval radii, const Execution& execution);

  /// As vessel::lift_dark_rim().
  std::optional<double> lift_dark_rim();
  /// The deviation of white noise that would be as strong as the scan's.
  double noise();
  /// The height of the background's strongest edges.
  double edge_height();
  Tubes tubes(bool remove_background, double noise);

  /// The most memory that a survey takes.
  static std::size_t bytes(const Grid& grid, Interval radii, int threads);

 private:
  /// Lists of values, one for each block.
  using Values = std::vector<std::vector<float>>;

  engine::Volume<float> prepared(int block, bool remove_background, engine::Scheduler& alone) const;

  engine::Scheduler scheduler_;
  double max_radius_;
  engine::Sample sample_;
  wavelet::Wavelet wavelet_;
  Ladder ladder_;
  std::vector<engine::Scale> scales_;
  TubeMeasure measure_;
  std::vector<std::optional<engine::ScaleFilter>> filters_;
};

}  // namespace orisco::vessel::weighted
