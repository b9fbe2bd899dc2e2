#pragma once

#include <memory>
#include <span>

#include "orisco/engine/volume.h"
#include "orisco/sphere/harmonics.h"
#include "orisco/wavelet/wavelet.h"

namespace orisco::score {

/// The filter B_l(|k| / ball) Y_lm(k / |k|), divided by i for odd l, at the frequencies of a
/// mirrored image.
class HarmonicFilter {
 public:
  /// B_l at even steps from 0 to 1, then 0.
  using Table = std::shared_ptr<const std::vector<float>>;

  HarmonicFilter(const Grid& grid, double ball, sphere::Harmonic harmonic, Table radial);

  /// The axes along which the filter turns cosines into sines.
  const std::array<bool, 3>& odd() const { return odd_; }

  /// The factors for all frequencies along x, at one along y and z. They lie in the scratch.
  const float* row(int y, int z, engine::Scratch& scratch) const;

 private:
  sphere::Harmonic harmonic_;
  std::array<bool, 3> odd_;
  Table radial_;
  /// In units of the ball's radius.
  std::array<std::vector<float>, 3> frequencies_;
  /// Y_lm is this times a part of (x + iy)^|m| and a polynomial in z that starts from 1.
  float factor_;
  /// The recursion of that polynomial in l: next = a z current - b previous.
  std::vector<std::array<float, 2>> recursion_;
};

/// The filters for some harmonics, with the sum of the wavelets' profiles.
std::vector<HarmonicFilter> harmonic_filters(std::span<const wavelet::Wavelet> wavelets,
                                             const Grid& grid, double ball,
                                             const std::vector<sphere::Harmonic>& harmonics);

}  // namespace orisco::score
