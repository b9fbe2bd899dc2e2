#pragma once

#include "orisco/vessel/readout/pyramid/pyramid.h"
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

/// Between a scan's values and those that the model sees, which are in units of a contrast from a
/// middle: the scan's own, or fixed ones for Hounsfield units.
class Normalisation {
 public:
  /// The settings must be complete.
  explicit Normalisation(const VesselnessSettings& settings);

  /// What is not finite becomes NaN.
  void apply(View<float> voxels) const;
  /// In the scan's unit: the contrast of the vessel that makes up so much of a normalised voxel.
  float contrast_of(float vessel, float voxel) const;

 private:
  bool is_hounsfield_;
  float middle_;
  float contrast_;
};

/// The scan as the read-out sees it: with bright vessels, and normalised.
Scan normalised(const Scan& scan, const VesselnessSettings& settings);

/// The radii that the settings give; by default all that the levels can tell.
Interval sought_radii(const VesselnessSettings& settings, const Grid& grid);

/// The settings with all that the read-out needs estimated from a sample of the scan.
VesselnessSettings complete(VesselnessSettings settings, const Scan& scan,
                            const Execution& execution);

/// The most memory that this takes.
std::size_t survey_bytes(const Grid& grid, int threads);

}  // namespace orisco::vessel::readout
