#pragma once

#include "orisco/vessel/readout/invariants.h"
#include "orisco/vessel/readout/pyramid.h"

namespace orisco::vessel::readout {

/// The channels of one level, while a computation moves up a column of the image.
class LevelMaps {
 public:
  /// The level, the measure and its filter must outlive it. The counts are the most samples that
  /// the two boxes of `advance` have.
  LevelMaps(const Level& level, const Invariants& measure, const engine::ScaleFilter& filter,
            std::ptrdiff_t most_held, std::ptrdiff_t most_valid);

  static std::size_t bytes(const Invariants& measure, const Box& held, const Box& box);

  /// Moves on to the `held` samples, which are whole tiles at the top, and makes all channels
  /// valid in `box`. `source` must hold the scale's source of the samples that are new.
  void advance(const Box& held, const Box& box, View<const float> source,
               engine::ScaleFilter::Workspace& workspace, engine::Scheduler& scheduler);

  /// A channel that is zero everywhere has no data.
  std::array<View<const float>, channel_count> channels() const;
  View<const float> line_response() const { return measured_[line]; }
  /// One component of the tube's direction.
  View<const float> direction(int axis) const { return measured_[measure_.direction() + axis]; }

 private:
  void describe_surroundings(const Box& box, engine::ScaleFilter::Workspace& workspace,
                             engine::Scheduler& scheduler);

  const Level& level_;
  const Invariants& measure_;
  const engine::ScaleFilter& filter_;
  std::vector<engine::Window> measured_;
  engine::Window smooth_;
  /// The channels after `smooth`.
  std::vector<engine::Window> surroundings_;
};

}  // namespace orisco::vessel::readout
