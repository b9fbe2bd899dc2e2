#pragma once

#include <optional>
#include <vector>

#include "orisco/wavelet/wavelet.h"

namespace orisco::wavelet {

/// A set of wavelets in one unit ball, described by plain values.
struct Family {
  enum class Profile {
    all_scale,   ///< One wavelet with rho^beta (1 - rho^2)^alpha, Janssen's section 8.
    multi_scale  ///< One wavelet per scale with the profiles of MultiScale, section 9.
  };
  Profile profile = Profile::all_scale;

  /// All-scale only: the power at the rim, at most 100. Unset: 6, as in Figure 2.
  std::optional<double> alpha{};
  /// The power at the origin, at most 200. Unset: 2 for the all-scale profile; for the multi-scale
  /// one 16, as in Figure 3, or more if the high peak needs it.
  std::optional<double> beta{};
  /// Multi-scale only: the shape, at most 5000. Unset: 150, or more if the low peak needs it.
  std::optional<double> eta{};
  /// Multi-scale only: the power at the rim, at most 100. Unset: 4.
  std::optional<double> delta{};
  /// All-scale only: whether to widen the profile's top by Janssen (148).
  bool flatten = true;

  /// Multi-scale only: 1 to 32 profiles whose peaks run geometrically from the low to the high
  /// one. A single profile peaks at their geometric mean.
  int scales = 4;
  double low_peak = 2 / 9.0;
  double high_peak = 3 / 4.0;

  /// Narrow enough to part vessels that cross at 60 degrees.
  Cap cap{Cap::Shape::heat, 0.3};
  int degree = 8;
  /// Unset: for each profile the least order, from 24 on, at which its series of degree 0 is
  /// within 0.3% of its peak.
  std::optional<int> series_order{};
};

/// The family's designs, from low to high frequencies, each with a peak of about 1.
/// Throws std::invalid_argument, naming the rule, for a value out of range, a band out of reach,
/// or a member of the other profile that differs from its default.
std::vector<Design> designs(const Family& family);

/// The same family with each power of its profile set. Throws as designs() does.
Family resolved(Family family);

}  // namespace orisco::wavelet
