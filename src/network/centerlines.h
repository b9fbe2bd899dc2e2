#pragma once

#include <functional>
#include <optional>

#include "orisco/network/network.h"
#include "orisco/vessel/vesselness.h"

namespace orisco {

struct CenterlineSettings {
  /// For a scan: the vesselness, in its unit of contrast, above which a voxel is vessel. By default
  /// the probability decides. For a mask: the value above which it is, by default 0.
  std::optional<double> threshold{};
  /// Branches with an end that is no junction, and whole parts, are dropped if they are shorter
  /// than this, in the unit of the spacing. Spurs always are.
  double min_length = 0;
  /// The whole image, if unset. Vessels are followed within it only.
  std::optional<Box> region{};
  /// Optional: gets the mask that is traced, as MaskOutput::mask does.
  std::function<void(View<const float>)> write_mask{};
  /// For a scan: a mask on its grid that takes the place of the one that would be found. The scan
  /// then gives only the radii, and no gaps are closed.
  std::optional<Scan> vessels{};
  /// For a scan: the deviations of its Gaussian point spread along the grid's axes, in the unit of
  /// the spacing. By default it is fitted.
  std::optional<std::array<double, 3>> blur{};
  /// Physical points; see grow_trees().
  std::vector<Vector3> roots{};
};

/// Throws std::invalid_argument, naming the cause, if a setting is invalid or unfit for the grid.
void check(const CenterlineSettings& settings, const Grid& grid);

/// The network of a scan's vessels. The memory beside that of vesselness() follows the vessels'
/// voxels, so MemoryShortage may be thrown once they are known, and it tells what would do for
/// dense ones. With a threshold or the weighted measure it holds four bytes for each voxel too, and
/// closes no gaps.
Network centerlines(const Scan& scan, const VesselnessSettings& vesselness = {},
                    const CenterlineSettings& settings = {}, const Execution& execution = {});

/// The network of a mask's vessels, with the mask's radii. Without a threshold, a negative or
/// fractional value is refused with std::invalid_argument, since no mask has one.
Network centerlines_of_mask(const Scan& mask, const CenterlineSettings& settings = {},
                            const Execution& execution = {});

}  // namespace orisco
