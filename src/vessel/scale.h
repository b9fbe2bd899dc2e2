#pragma once

#include <functional>

#include "orisco/engine/resampler.h"
#include "orisco/engine/tiling.h"
#include "orisco/vessel/tube_measure.h"

namespace orisco::vessel {

/// What one scale found in a box.
struct ScaleMaps {
  /// The response to the isotropic part of the wavelet.
  engine::Volume<float> band;
  /// The tube measure.
  engine::Volume<float> tube;
  /// Empty unless asked for.
  engine::Volume<Direction> direction;

  ScaleMaps(const Box& box, bool with_direction)
      : band(box),
        tube(box),
        direction(with_direction ? engine::Volume<Direction>(box) : engine::Volume<Direction>()) {}
};

/// Runs the tube measure at one scale, on the smallest grid that holds the scale's ball.
class Scale {
 public:
  struct Job {
    View<const float> image;
    const TubeMeasure& measure;
    bool dark;
    bool with_direction;
    /// Gets the maps on the image's grid, piece by piece and from several threads. The pieces
    /// cover the target once, and may reach beyond it.
    std::function<void(const ScaleMaps&)> deliver;
  };

  /// The wavelet must outlive the scale.
  Scale(const wavelet::Wavelet& wavelet, double ball, const Grid& grid, const Box& target);

  /// The box of the image that is read.
  const Box& source() const { return down_.source(); }
  /// The sum of the costs of the stages of run().
  double cost() const;

  void run(const Job& job, engine::Scheduler& scheduler) const;

 private:
  bool is_resampled() const;
  double tiles_cost() const;
  double resampling_cost() const;
  void measure_tiles(const Job& job, engine::Scheduler& scheduler) const;
  void deliver_enlarged(const ScaleMaps& coarse, const Job& job,
                        engine::Scheduler& scheduler) const;

  const wavelet::Wavelet& wavelet_;
  double ball_;
  Index3 image_size_;
  Grid grid_;
  engine::Tiling tiling_;
  engine::Resampler up_;
  engine::Resampler down_;
};

}  // namespace orisco::vessel
