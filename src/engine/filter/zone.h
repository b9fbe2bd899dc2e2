#pragma once

#include <vector>

#include "orisco/sphere/harmonics.h"
#include "orisco/wavelet/wavelet.h"

namespace orisco::engine {

/// The harmonics of the degrees first, first + 2, and so on up to `degree`.
std::vector<sphere::Harmonic> harmonics_of_parity(int first, int degree);

/// The weights that steer the responses to some harmonics to the wavelet along a unit axis.
std::vector<double> steering(const wavelet::Wavelet& wavelet, const Vector3& axis,
                             const std::vector<sphere::Harmonic>& harmonics);

/// The angular factor of the line wavelet: a zone around the great circle across its direction,
/// scaled to 1 on that circle. On a tube along it, it answers as the isotropic wavelet does.
class Zone {
 public:
  /// The wavelet must outlive the zone.
  explicit Zone(const wavelet::Wavelet& wavelet) : wavelet_(wavelet), peak_(unscaled(0)) {}

  double operator()(double cosine) const { return unscaled(cosine) / peak_; }

  /// As steering(), for even harmonics.
  std::vector<double> coefficients(const Vector3& axis,
                                   const std::vector<sphere::Harmonic>& harmonics) const;

 private:
  double unscaled(double cosine) const;

  const wavelet::Wavelet& wavelet_;
  double peak_;
};

}  // namespace orisco::engine
