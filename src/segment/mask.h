#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "orisco/vessel/vesselness.h"

namespace orisco {

/// The callbacks get pieces that cover the region once, on the calling thread.
struct MaskOutput {
  /// 1 in vessels, else 0.
  std::function<void(View<const float>)> mask;
  /// Optional: as in VesselnessMaps.
  std::function<void(View<const float>)> probability{};
  /// The whole image, if unset. Vessels are followed within it only.
  std::optional<Box> region{};
};

struct MaskSummary {
  /// The completed ones.
  VesselnessSettings settings;
  std::ptrdiff_t voxels = 0;
  /// The connected ones.
  std::ptrdiff_t parts = 0;
};

/// Keeps the voxels that are likely to be vessel and connected to one that nearly surely is, and
/// drops specks. With a threshold, it keeps those whose vesselness, in the scan's unit, is higher.
/// Of the execution's memory, it holds four bytes for each voxel of the region.
MaskSummary segment_vessels(const Scan& scan, const VesselnessSettings& settings,
                            std::optional<double> threshold, const MaskOutput& output,
                            const Execution& execution = {});

}  // namespace orisco
