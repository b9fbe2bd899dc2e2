#pragma once

#include <vector>

#include "orisco/sphere/directions.h"
#include "orisco/wavelet/wavelet.h"

namespace orisco::wavelet {

struct Bounds {
  double lower;
  double upper;
};

/// From the first to the last rho at which the sum of the profiles is half its peak. A gap between
/// scales lies inside this band, and shows in the bounds below.
/// Throws std::invalid_argument if there is no wavelet or the sum is nowhere positive.
Bounds pass_band(const std::vector<Wavelet>& wavelets);

/// Extremes over all k with |k| in the pass band. The sums run over the wavelets and over n and -n
/// for each direction, which take half its weight each.
struct FrameBounds {
  /// Of the sum of weight spectrum(k, n)^2. Their ratio is the condition of the exact inverse.
  Bounds energy;
  /// Of the sum of weight spectrum(k, n): the gain of reconstruction by plain summation.
  Bounds sum;
};

/// Found by dense sampling, so the true extremes can lie about 1% of the upper bound further out.
FrameBounds frame_bounds(const std::vector<Wavelet>& wavelets,
                         const std::vector<sphere::WeightedDirection>& directions);

}  // namespace orisco::wavelet
