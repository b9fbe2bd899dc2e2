#pragma once

#include <vector>

#include "orisco/wavelet/profiles.h"
#include "orisco/zernike/expansion.h"

namespace orisco::wavelet {

/// What defines a wavelet. The defaults are those of the vesselness measure.
struct Design {
  /// B(rho). It must vanish at the origin and at the rim; its rim power is the series' alpha.
  zernike::Profile profile = power_profile(4, 2);
  /// The highest degree of the harmonics: the higher, the sharper the angular resolution.
  int degree = 6;
  /// The last Zernike order n: the higher, the truer the profile and the longer the kernel.
  int series_order = 20;
};

/// A separable wavelet whose spectrum lies in the unit ball. Around a direction n it is
///   sum over l of (2l + 1) angular(l) radial(l, |k|) P_l(cos angle(k, n)).
/// Even l give the real part of the kernel, which detects lines; odd l the imaginary part, edges.
class Wavelet {
 public:
  /// Throws std::invalid_argument, naming the rule, for a design that breaks one.
  explicit Wavelet(const Design& design);

  int degree() const { return static_cast<int>(series_.size()) - 1; }

  /// The profile as its cut Zernike series of degree l.
  double radial(int l, double rho) const { return series_.at(l)(rho); }

  /// c_l: the cap's coefficient, Funk-transformed for even l. c_0 is 1.
  double angular(int l) const { return angular_.at(l); }

  /// The distance, in units of 1 / ball radius, near which the kernel dies out.
  double reach() const { return reach_; }

 private:
  std::vector<zernike::Series> series_;
  std::vector<double> angular_;
  double reach_;
};

}  // namespace orisco::wavelet
