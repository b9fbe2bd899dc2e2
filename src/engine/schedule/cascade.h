#pragma once

#include <optional>

#include "orisco/engine/filter/scale_filter.h"
#include "orisco/engine/schedule/route.h"

namespace orisco::engine {

/// Applies a measure at several scales while it moves up a column of the image.
class Cascade {
 public:
  /// What is at hand at a step.
  struct State {
    Window image;
    /// For each scale, the measure's channels.
    std::vector<std::vector<Window>> channels;
  };

  /// The scales and the measure must outlive the cascade.
  Cascade(const std::vector<Scale>& scales, const wavelet::Wavelet& wavelet, const Measure& measure,
          Scheduler& scheduler);

  const ScaleFilter& filter(std::size_t scale) const { return *filters_[scale]; }

  /// `read` fills planes of the image with finite values, and `visit` is called at each step.
  void run(const Column& column, const std::function<void(View<float>)>& read,
           const std::function<void(const Step&, const State&)>& visit, Scheduler& scheduler) const;

  /// The sum of the costs of the stages that run() schedules for all columns.
  static double cost(const Route& route);

  /// The memory that a cascade takes to run up a column.
  static std::size_t bytes(const std::vector<Scale>& scales, const Measure& measure,
                           const Column& column, int threads);

  /// The largest box that `read` is asked for, as near the middle of the column as can be.
  static Box largest_read(const Column& column);

 private:
  std::vector<std::optional<ScaleFilter>> filters_;
  int channels_;
};

}  // namespace orisco::engine
