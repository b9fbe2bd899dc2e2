#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/lumen/profile.h"

namespace orisco::lumen {

/// What all vessels of a scan share.
struct Optics {
  Blur blur;
  /// The usual one.
  std::optional<double> log_contrast;
};

/// Of a voxel's own box, in its widths.
inline constexpr double box_blur = 0.289;

/// Those that explain some profiles best. A known blur stays as it is.
Optics fit_optics(const std::vector<Profile>& profiles, const Lattice& lattice,
                  std::optional<Blur> known, engine::Scheduler& scheduler);

}  // namespace orisco::lumen
