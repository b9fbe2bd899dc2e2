#include "orisco/engine/filter/zone.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace orisco::engine {

std::vector<sphere::Harmonic> harmonics_of_parity(int first, int degree) {
  std::vector<sphere::Harmonic> harmonics;
  for (int l = first; l <= degree; l += 2) {
    for (int m = -l; m <= l; ++m) {
      harmonics.push_back({l, m});
    }
  }
  return harmonics;
}

// The addition theorem.
std::vector<double> steering(const wavelet::Wavelet& wavelet, const Vector3& axis,
                             const std::vector<sphere::Harmonic>& harmonics) {
  const std::vector<double> values = sphere::real_harmonics(wavelet.degree(), axis);
  std::vector<double> weights(harmonics.size());
  std::ranges::transform(harmonics, weights.begin(), [&](sphere::Harmonic harmonic) {
    return 4 * std::numbers::pi * wavelet.angular(harmonic.l) * values[index_of(harmonic)];
  });
  return weights;
}

std::vector<double> Zone::coefficients(const Vector3& axis,
                                       const std::vector<sphere::Harmonic>& harmonics) const {
  std::vector<double> weights = steering(wavelet_, axis, harmonics);
  std::ranges::transform(weights, weights.begin(), [&](double weight) { return weight / peak_; });
  return weights;
}

double Zone::unscaled(double cosine) const {
  double sum = 0;
  for (int l = 0; l <= wavelet_.degree(); l += 2) {
    sum += (2 * l + 1) * wavelet_.angular(l) * std::legendre(l, std::clamp(cosine, -1.0, 1.0));
  }
  return sum;
}

}  // namespace orisco::engine
