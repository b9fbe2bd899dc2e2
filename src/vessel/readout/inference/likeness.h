#pragma once

#include "orisco/model/definition.h"
#include "orisco/vessel/vesselness.h"

/// A correction that was learned from labels misleads on scans of another kind. So it fades with a
/// scan's distance from those that it was learned from. All settings here must be complete.
namespace orisco::vessel::readout {

/// Below this likeness a scan gets a warning, and the gate of the model's start.
inline constexpr double least_of_a_kind = 0.7;

/// What Source::context holds of a scan.
std::vector<double> context_for_source(const VesselnessSettings& settings, const Grid& grid);

/// The share of the model's correction that counts, from 0 to 1; 1 if there is none.
double likeness(const VesselnessSettings& settings, const Grid& grid);

/// How far a correction counts on one scan.
struct Trust {
  /// The likeness.
  float share;
  /// The bounds of its change of the log odds, times the radius there in median spacings. A scan
  /// holds few wide structures, so what its labels say of them carries over least: leaked dye that
  /// is labelled as background in one stack must not erase a trunk in the next.
  float most_taken;
  float most_added;
};

Trust trust_in_correction(const VesselnessSettings& settings, const Grid& grid);

/// The model's own, or as far back towards its start's as the correction has faded.
Interval mask_levels(const VesselnessSettings& settings, const Grid& grid);

}  // namespace orisco::vessel::readout
