#pragma once

#include <algorithm>

/// How a model that reads Hounsfield units sees them. Its weights depend on these numbers.
namespace orisco::model::hounsfield {

/// The range from fat to dense bone is kept. Below it lie only lung and air, whose edges would
/// drown the faint vessels of the organs beside them; above it, metal.
inline constexpr float darkest_tissue = -150;
inline constexpr float slope_in_air = 0.25F;
inline constexpr float air = -1024;
inline constexpr float densest_bone = 1000;

/// What takes the place of a scan's statistics: unenhanced soft tissue, a range whose hundredth is
/// the least contrast that matters, and a usual deviation of the finest band.
inline constexpr double soft_tissue = 60;
inline constexpr double range = 2000;
inline constexpr double band_noise = 5;

inline float compressed(float units) {
  units = std::clamp(units, air, densest_bone);
  return std::max(units, darkest_tissue + slope_in_air * (units - darkest_tissue));
}

/// The inverse, within that range.
inline float expanded(float value) {
  return std::max(std::min(value, darkest_tissue + (value - darkest_tissue) / slope_in_air), air);
}

}  // namespace orisco::model::hounsfield
