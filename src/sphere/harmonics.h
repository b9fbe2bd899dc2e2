#pragma once

#include <complex>
#include <vector>

#include "orisco/numeric/vector3.h"

namespace orisco::sphere {

/// Names a spherical harmonic: degree l >= 0 and order |m| <= l.
struct Harmonic {
  int l;
  int m;
};

/// The value of the harmonic of degree 0.
inline constexpr double isotropic_harmonic = 0.28209479177387814;

/// Position in a list of all harmonics, ordered by l and then by m.
constexpr int index_of(Harmonic harmonic) {
  return harmonic.l * (harmonic.l + 1) + harmonic.m;
}

/// All real harmonics up to a degree at a unit vector, ordered as by index_of.
/// They are orthonormal on the sphere and carry no Condon-Shortley phase;
/// m > 0 goes with cos(m phi) and m < 0 with sin(|m| phi).
std::vector<double> real_harmonics(int degree, const Vector3& unit);

/// All Y_l^m up to a degree at a unit vector, ordered as by index_of: Janssen (6), with
/// (l + |m|)! in its denominator. Y_l^m has the factor (-1)^m, and Y_l^-m is its conjugate.
std::vector<std::complex<double>> complex_harmonics(int degree, const Vector3& unit);

/// P_l(t) for l = 0 .. degree.
std::vector<double> legendre_polynomials(int degree, double t);

/// Whether a real harmonic changes sign when the axis (0, 1 or 2) is mirrored.
bool is_odd(Harmonic harmonic, int axis);

}  // namespace orisco::sphere
