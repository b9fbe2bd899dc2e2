#pragma once

#include "orisco/vessel/readout/pyramid.h"
#include "orisco/vessel/vesselness.h"

namespace orisco::vessel::readout {

/// All that the read-out takes from the whole scan, with its vessels bright.
struct Statistics {
  /// The numbers in VesselnessSettings::statistics.
  static constexpr std::size_t count = 4 + 3 * fine_levels;

  struct Band {
    /// The deviation of the band, for each unit of VesselnessSettings::noise.
    double noise;
    /// What the strongest bright and dark tubes reach, in units of the contrast.
    double bright;
    double dark;
  };

  /// Throws std::invalid_argument unless the numbers can be statistics.
  static Statistics from(const std::vector<double>& numbers);
  std::vector<double> numbers() const;

  /// Of the smoothed scan: its median, and the range from its floor to its top.
  double middle = 0;
  double contrast = 1;
  /// Its floor and its ninth decile, in units of the contrast from the middle.
  double floor = 0;
  double upper = 0;
  std::array<Band, fine_levels> bands{};
};

/// The scan as the read-out sees it: with bright vessels, and in units of the contrast from the
/// middle. The settings must be complete.
Scan normalised(const Scan& scan, const VesselnessSettings& settings);

/// The radii that the settings give; by default all that the levels can tell.
Interval sought_radii(const VesselnessSettings& settings, const Grid& grid);

/// The settings with all that the read-out needs estimated from a sample of the scan.
VesselnessSettings complete(VesselnessSettings settings, const Scan& scan,
                            const Execution& execution);

/// The most memory that this takes.
std::size_t survey_bytes(const Grid& grid, int threads);

}  // namespace orisco::vessel::readout
