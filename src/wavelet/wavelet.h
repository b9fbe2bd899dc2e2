#pragma once

#include <complex>
#include <vector>

#include "orisco/numeric/vector3.h"
#include "orisco/wavelet/profiles.h"
#include "orisco/zernike/expansion.h"

namespace orisco::wavelet {

inline constexpr int max_degree = 16;
inline constexpr int max_series_order = 400;

/// The function around the wavelet's direction from which its angular factor is made.
/// The wider it is, the fewer directions cover the sphere.
struct Cap {
  enum class Shape {
    point,  ///< a_l = 1: as sharp as the degree allows. The width is not used.
    heat,   ///< a_l = exp(-l (l + 1) width^2 / 2).
    bump    ///< exp(-1 / (1 - (angle / width)^2)) within the width, expanded by Janssen (48).
  };
  Shape shape = Shape::point;
  /// In radians, from 1e-6 to pi.
  double width = 0.45;
};

/// What defines a wavelet. The defaults are those of the vesselness measure.
struct Design {
  /// B(rho). It must vanish at the origin and at the rim; its rim power is the series' alpha.
  zernike::Profile profile = power_profile(4, 2);
  /// The highest degree of the harmonics: the higher, the sharper the angular resolution.
  int degree = 6;
  /// The last Zernike order n: the higher, the truer the profile and the longer the kernel.
  int series_order = 20;
  Cap cap{};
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

  /// The spectrum at k for a direction of any non-zero length. Zero outside the unit ball.
  double spectrum(const Vector3& k, const Vector3& direction) const;

  /// psi(x), (2 pi)^-3 times the integral of spectrum(k) exp(i k.x) dk, by Janssen (36).
  /// A ball of radius b has the kernel b^3 psi(b x).
  std::complex<double> kernel(const Vector3& x, const Vector3& direction) const;

 private:
  std::vector<zernike::Series> series_;
  std::vector<double> angular_;
  /// [l][p]: what multiplies P_l and the Bessel function of n = l + 2p in the kernel.
  std::vector<std::vector<double>> kernel_terms_;
  int series_order_;
  double reach_;
};

}  // namespace orisco::wavelet
