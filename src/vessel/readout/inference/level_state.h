#pragma once

#include "orisco/engine/resample/bundles.h"
#include "orisco/vessel/readout/inference/bound_model.h"
#include "orisco/vessel/readout/pyramid/channels.h"

namespace orisco::vessel::readout {

/// What is known on a level's grid: the cell's State from all wider levels, and then the level's
/// own channels. All but the last of these rows make a bundle.
struct LevelState {
  static constexpr int rows = state_count + channel_count;
  static_assert(state_count + axial == engine::bundle_size && axial + 1 == channel_count);

  const engine::BundleWindow* bundles = nullptr;
  /// Without data if it is zero everywhere.
  View<const float> axial_channel;
};

}  // namespace orisco::vessel::readout
