#pragma once

#include "orisco/engine/schedule/cascade.h"
#include "orisco/vessel/ladder.h"
#include "orisco/vessel/maps.h"
#include "orisco/vessel/weighted/gate.h"

namespace orisco::vessel::weighted {

/// Builds the maps of a slab from its scales. The weighted sum of their bands gives a vessel its
/// contrast and true width, and the weighted sum of their gates caps that.
class Combiner {
 public:
  /// The ladder and the scales must outlive the combiner.
  Combiner(const Ladder& ladder, const std::vector<engine::Scale>& scales, std::vector<Gate> gates,
           int threads);

  void combine(const engine::Cascade::State& state, const Maps& maps, engine::Scheduler& scheduler);

  /// The memory that combining a slab takes, beside the maps.
  static std::size_t bytes(const std::vector<engine::Scale>& scales, const Box& slab, int threads);

 private:
  /// One plane each.
  struct Workspace {
    std::array<engine::Scratch, 2> temporary;
    engine::Scratch band;
    engine::Scratch gate;
    engine::Scratch gate_sum;
    /// For the radius: the last rung's response, and the largest sum over two adjacent rungs.
    engine::Scratch previous;
    engine::Scratch best_pair;
    /// For the direction: the largest weighted response.
    engine::Scratch best;
  };

  void combine_plane(const engine::Cascade::State& state, const Maps& maps, int z,
                     Workspace& workspace) const;
  void track_radius(int rung, View<const float> response, View<float> radius,
                    Workspace& workspace) const;
  void track_direction(int rung, View<const float> response,
                       const std::vector<engine::Window>& channels, View<Direction> direction,
                       Workspace& workspace) const;

  const Ladder& ladder_;
  const std::vector<engine::Scale>& scales_;
  std::vector<Gate> gates_;
  /// Each scale's gate for the current slab, on its own grid.
  std::vector<engine::Scratch> gate_memory_;
  std::vector<View<float>> gate_values_;
  std::vector<Workspace> workspaces_;
};

}  // namespace orisco::vessel::weighted
