#pragma once

#include "orisco/engine/window_train.h"
#include "orisco/vessel/readout/pyramid/invariants.h"
#include "orisco/vessel/readout/pyramid/pyramid.h"

namespace orisco::vessel::readout {

/// The samples of a level at one slab.
struct Extent {
  /// Those at which all channels are read.
  Box valid;
  /// Those that the slab is interpolated from, with the samples around them.
  Box needed;
  /// With the rest of the tiles at the top.
  Box held;
};

/// The channels of one level, while a computation moves up a column of the image.
class LevelMaps {
 public:
  /// The level, the measure and its filter must outlive it. It will advance to each of the steps.
  LevelMaps(const Level& level, const Invariants& measure, const engine::ScaleFilter& filter,
            std::span<const Extent> steps, engine::IsNeeded is_needed,
            engine::Scheduler& scheduler);

  static std::size_t bytes(const Level& level, const Invariants& measure,
                           std::span<const Extent> steps);

  /// Makes all channels valid. `source` must hold the scale's source of the samples that are new.
  void advance(const Extent& step, View<const float> source,
               engine::ScaleFilter::Workspace& workspace, engine::Scheduler& scheduler);

  /// Whether a voxel that takes part may depend on these samples. The others hold any finite value.
  bool is_needed(const Box& samples) const { return is_needed_(samples); }

  /// A channel that is zero everywhere has no data.
  std::array<View<const float>, channel_count> channels() const;
  View<const float> line_response() const { return measured_[line]; }
  /// One component of the tube's direction.
  View<const float> direction(int axis) const { return measured_[measure_.direction() + axis]; }

 private:
  /// In floats, of each window.
  struct Capacities;

  LevelMaps(const Level& level, const Invariants& measure, const engine::ScaleFilter& filter,
            const Capacities& capacities, engine::IsNeeded is_needed, engine::Scheduler& scheduler);

  /// What the tiles for a box read.
  View<const float> shrink(View<const float> source, const Box& box, engine::Scheduler& scheduler);
  void describe_surroundings(const Box& box, engine::ScaleFilter::Workspace& workspace,
                             engine::Scheduler& scheduler);
  void describe(Channel channel, View<float> plane, engine::Scratch& room) const;

  View<float> low_pass() const { return measured_[measure_.channels()]; }
  View<float> described(int channel) const { return described_[channel - minus_lowest]; }

  const Level& level_;
  const Invariants& measure_;
  const engine::ScaleFilter& filter_;
  engine::IsNeeded is_needed_;
  /// In one piece, it lies on huge pages.
  engine::Buffer<float> memory_;
  /// The measure's channels, and last `smooth`.
  engine::WindowTrain measured_;
  /// The channels from `minus_lowest` to `roughness`.
  std::vector<engine::Window> described_;
  /// The source on the level's grid, if that is coarser.
  engine::Window shrunk_;
};

}  // namespace orisco::vessel::readout
