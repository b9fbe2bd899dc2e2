#pragma once

#include "orisco/vessel/vesselness.h"

namespace orisco::vessel {

/// The settings with the polarity, and each radius that was unset, taken from the vessels at some
/// physical points: from half the thinnest to twice the widest. A set `dark` stays set.
/// Throws std::invalid_argument if a point lies outside the image, or none is in a vessel.
VesselnessSettings with_seeds(VesselnessSettings settings, const Scan& scan,
                              const std::vector<Vector3>& seeds, const Execution& execution);

}  // namespace orisco::vessel
