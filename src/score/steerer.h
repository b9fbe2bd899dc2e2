#pragma once

#include "orisco/score/harmonic_filter.h"
#include "orisco/score/score.h"

namespace orisco::score {

/// The length, in resolutions, of the mean that fills voxels that take no part.
inline constexpr double fill_length = 6;

/// Rows of weights for volumes that lie one after the other in memory.
using Matrix = std::vector<std::vector<float>>;

/// result[i] = the weighted sum of the volumes at (x + i, y, z), for i below count.
void mix_row(const View<float>* volumes, const std::vector<float>& weights, const Index3& first,
             int count, float* result);

/// The wavelets of a score on a grid, and how its numbers follow from the responses to harmonics.
class Steerer {
 public:
  /// The harmonics of one parity: even for the real part, odd for the imaginary.
  struct Part {
    std::vector<sphere::Harmonic> harmonics;
    /// One row for each direction, or for each coefficient of a score of harmonics.
    Matrix rows;
  };

  Steerer(const ScoreSettings& settings, const Grid& grid);

  /// Those that the score needs; the real one first.
  const std::vector<Part>& parts() const { return parts_; }

  /// The filters of a part, at one of the layout's scales.
  std::vector<HarmonicFilter> filters(int scale, const Part& part) const;

 private:
  Grid grid_;
  double ball_;
  bool sums_scales_;
  std::vector<wavelet::Wavelet> wavelets_;
  std::vector<Part> parts_;
};

}  // namespace orisco::score
