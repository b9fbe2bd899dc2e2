#pragma once

#include "orisco/vessel/vesselness.h"

namespace orisco::vessel {

/// The settings with what they imply stated: the method, the model if the scan will not be
/// surveyed for one, and what a model was learned with. Public functions start with this, and all
/// others expect it.
VesselnessSettings explicit_settings(VesselnessSettings settings);

inline bool is_weighted(const VesselnessSettings& settings) {
  return settings.method == VesselnessMethod::weighted;
}
/// For messages: what selects the weighted measure.
inline constexpr const char* weighted_causes = "weights, a limit, or the background removed";

/// For surveys. Degree 2 costs a fifth of the full measure, and ranks the scales alike.
wavelet::Design quick_wavelet();

/// The radii that a grid can hold: from one voxel across to as wide as the image.
Interval radius_limits(const Grid& grid);
/// Whether a radius is within those, as far as their four printed digits tell.
bool holds_radius(const Grid& grid, double radius);

/// The radii that the settings give, with each unset end at its default as far as the grid allows.
Interval radii_within(const VesselnessSettings& settings, const Grid& grid, Interval defaults);

/// A vesselness on the scale from 0 to 1 that VesselnessSettings::contrast asks for.
inline float share_of(double contrast, float vesselness) {
  return static_cast<float>(std::min(vesselness / contrast, 1.0));
}

}  // namespace orisco::vessel
