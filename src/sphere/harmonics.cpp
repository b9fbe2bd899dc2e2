#include "orisco/sphere/harmonics.h"

#include <complex>
#include <cstdlib>
#include <numbers>

#include "orisco/numeric/require.h"

namespace orisco::sphere {

// One recursion gives all harmonics at once, where a library call would start anew for each.
std::vector<double> real_harmonics(int degree, const Vector3& unit) {
  require(degree >= 0, "the degree must not be negative, but is ", degree);
  std::vector<double> values(index_of({degree, degree}) + 1);
  std::complex<double> azimuthal = 1;  // (x + iy)^m
  double sectoral = std::numbers::inv_sqrtpi / 2;
  for (int m = 0; m <= degree; ++m) {
    double polar = m == 0 ? sectoral : std::numbers::sqrt2 * sectoral;
    double previous = 0;
    double coupling = 0;
    for (int l = m; l <= degree; ++l) {
      values[index_of({l, -m})] = polar * azimuthal.imag();
      values[index_of({l, m})] = polar * azimuthal.real();
      const double next_coupling =
          std::sqrt((l + 1.0 - m) * (l + 1 + m) / ((2.0 * l + 1) * (2 * l + 3)));
      const double next = (unit.z * polar - coupling * previous) / next_coupling;
      previous = polar;
      polar = next;
      coupling = next_coupling;
    }
    azimuthal *= std::complex(unit.x, unit.y);
    sectoral *= std::sqrt((2.0 * m + 3) / (2 * m + 2));
  }
  return values;
}

std::vector<std::complex<double>> complex_harmonics(int degree, const Vector3& unit) {
  const std::vector<double> real = real_harmonics(degree, unit);
  std::vector<std::complex<double>> values(real.begin(), real.end());
  for (int l = 1; l <= degree; ++l) {
    for (int m = 1; m <= l; ++m) {
      const std::complex<double> value(real[index_of({l, m})], real[index_of({l, -m})]);
      values[index_of({l, m})] = (m % 2 == 0 ? 1 : -1) / std::numbers::sqrt2 * value;
      values[index_of({l, -m})] = std::conj(values[index_of({l, m})]);
    }
  }
  return values;
}

std::vector<double> legendre_polynomials(int degree, double t) {
  require(degree >= 0, "the degree must not be negative, but is ", degree);
  std::vector<double> values(degree + 1, 1.0);
  for (int l = 1; l <= degree; ++l) {
    values[l] = l == 1 ? t : (2 * l - 1.0) / l * t * values[l - 1] - (l - 1.0) / l * values[l - 2];
  }
  return values;
}

bool is_odd(Harmonic harmonic, int axis) {
  const bool is_sine = harmonic.m < 0;
  switch (axis) {
    case 0:
      return (harmonic.m % 2 != 0) != is_sine;
    case 1:
      return is_sine;
    default:
      return (harmonic.l + harmonic.m) % 2 != 0;
  }
}

}  // namespace orisco::sphere
