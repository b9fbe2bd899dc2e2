#pragma once

#include "orisco/zernike/expansion.h"

namespace orisco::wavelet {

/// rho^beta (1 - rho^2)^alpha divided by its maximum, Janssen (130) and (144).
/// Throws std::invalid_argument unless alpha and beta are positive.
zernike::Profile power_profile(double alpha, double beta);

/// Where a profile is highest, and its value there.
struct Peak {
  double rho;
  double value;
};

/// The peak of rho^beta (1 - rho^2)^alpha, Janssen (143) and (144).
Peak power_peak(double alpha, double beta);

/// The all-scale profile c, Janssen (148): power_profile, flattened around its peak.
zernike::Profile flattened_profile(double alpha, double beta);

/// The peak of flattened_profile, Janssen (149). It is a little above 1.
Peak flattened_peak(double alpha, double beta);

/// The profiles S = rho^beta (1 - epsilon^2 rho^2)^eta (1 - rho^2)^delta, Janssen (151).
/// The parameters must be positive and epsilon must lie in [0, 1]. The defaults are Figure 3's.
struct MultiScale {
  double beta = 16;
  double eta = 150;
  double delta = 4;

  /// The peak of S. It moves towards the rim as epsilon falls.
  Peak peak(double epsilon) const;

  /// The epsilon that puts the peak at rho, Janssen (155).
  /// Throws std::invalid_argument unless rho lies between peak(1).rho and peak(0).rho.
  double epsilon_for_peak(double rho) const;

  /// S divided by its maximum.
  zernike::Profile profile(double epsilon) const;
};

}  // namespace orisco::wavelet
