#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

#include "orisco/vessel/vesselness.h"

namespace orisco::segment {

/// A probability in 255ths, rounded up. The mask depends on no more, so a byte can store it.
inline std::uint8_t to_byte(float probability) {
  const float near = std::round(255 * std::clamp(probability, 0.0F, 1.0F));
  return static_cast<std::uint8_t>(probability > near / 255 && near < 255 ? near + 1 : near);
}

inline float from_byte(std::uint8_t byte) {
  return static_cast<float>(byte) / 255;
}

/// Whether the mask comes from the probability, not from the vesselness.
bool takes_probability(const VesselnessSettings& settings, std::optional<double> threshold);

/// Which voxels of a map are vessel: those above the low level, in the connected parts that it
/// keeps.
struct Rule {
  /// The settings must be complete. A threshold serves as both levels.
  Rule(const VesselnessSettings& settings, std::optional<double> threshold, const Grid& grid);

  /// `is_seeded` tells whether any of the part's voxels is above the high level.
  bool keeps(std::ptrdiff_t voxels, bool is_seeded) const {
    return is_seeded && static_cast<double>(voxels) >= fewest_voxels;
  }

  /// As the model or the user states them. None if they must be chosen from the map.
  std::optional<Interval> stated_levels;
  /// What the map is compared with: for a probability, the 255ths just below those.
  std::optional<Interval> levels;
  /// A speck is smaller than a piece of the thinnest vessel that is three radii long.
  double fewest_voxels;
};

}  // namespace orisco::segment
