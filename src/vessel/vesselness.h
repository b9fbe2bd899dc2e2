#pragma once

#include <array>
#include <optional>

#include "orisco/engine/execution.h"
#include "orisco/engine/scan.h"
#include "orisco/wavelet/wavelet.h"

namespace orisco {

struct VesselnessSettings {
  /// The radii of the vessels sought, in the unit of the spacing. Unset ends follow from the grid.
  std::optional<double> min_radius{};
  std::optional<double> max_radius{};
  /// Seek dark vessels on a bright background.
  bool dark = false;
  /// Clamp the intensities to this range first.
  std::optional<Interval> window{};
  /// Divide the result by this and cap it at 1.
  std::optional<double> contrast{};
  wavelet::Design wavelet{};
};

/// Where the results go. The maps that are given share one box, which may be any part of the image.
struct VesselnessMaps {
  /// In the unit of the scan's contrast: about C on the axis of a tube that is C brighter than its
  /// surroundings. Never negative, and zero outside the mask.
  View<float> vesselness;
  /// Optional: the vessel's radius in the unit of the spacing. Zero where the vesselness is.
  View<float> radius{};
  /// Optional: the vessel's unit direction in physical space, with its largest component positive.
  /// Zero where the vesselness is.
  View<std::array<float, 3>> direction{};
};

/// The radii that will be sought.
/// Throws std::invalid_argument, naming the cause, if any setting is invalid or unfit for the grid.
Interval vesselness_radii(const VesselnessSettings& settings, const Grid& grid);

/// The box of the scan that the vesselness of a box depends on.
Box vesselness_source(const VesselnessSettings& settings, const Grid& grid, const Box& target);

/// Fills the maps. The scan must hold vesselness_source of their box.
/// A voxel gets the same bits whichever box is asked for and however many threads run.
void vesselness(const Scan& scan, const VesselnessSettings& settings, const VesselnessMaps& maps,
                const Execution& execution = {});

}  // namespace orisco
