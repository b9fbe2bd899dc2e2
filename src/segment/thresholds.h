#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/vessel/vesselness.h"

namespace orisco::segment {

/// How much stronger the map's noise is near the image's faces, where mirroring doubles its power.
class FaceGain {
 public:
  /// `radius` is that of the widest scale. With 0 the gain is 1 everywhere.
  FaceGain(const Grid& grid, double radius);

  float operator()(int x, int y, int z) const { return gains_[0][x] * gains_[1][y] * gains_[2][z]; }

 private:
  std::array<std::vector<float>, 3> gains_;
};

/// Chooses hysteresis thresholds in one pass over a map of the weighted measure, with complete
/// settings.
Interval choose_thresholds(const Scan& map, const VesselnessSettings& settings,
                           const Execution& execution);

}  // namespace orisco::segment
