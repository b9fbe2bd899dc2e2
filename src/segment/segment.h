#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "orisco/segment/rule.h"

namespace orisco::segment {

struct Summary {
  /// The mask holds the voxels above `low` that are connected to one above `high`. If chosen for
  /// the vesselness, `high` is raised near the image's faces, where the map is noisier.
  Interval thresholds{};
  std::ptrdiff_t voxels = 0;
  /// The connected parts that were kept, and those that were dropped as too small.
  std::ptrdiff_t components = 0;
  std::ptrdiff_t specks = 0;
  /// The voxel faces on the mask's boundary, which the size of its surface follows.
  std::ptrdiff_t faces = 0;
};

/// Turns a map into a mask of 0 and 1. `write` gets it plane by plane, in rising z,
/// after the last read of the map. The settings are the completed ones that the map was made with.
/// A given threshold serves as both the low and the high one; specks are dropped all the same.
///
/// Takes least_memory(), and beyond that 44 bytes for each run of voxels along x above the low
/// threshold. MemoryShortage is thrown before anything is written, and tells what would do.
Summary segment(const Scan& map, const VesselnessSettings& settings,
                std::optional<double> threshold,
                const std::function<void(View<const float>)>& write,
                const Execution& execution = {});

/// The memory that segment() takes for an empty mask, in bytes.
std::size_t least_memory(const Grid& grid);

}  // namespace orisco::segment
