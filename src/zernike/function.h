#pragma once

#include <complex>
#include <functional>
#include <vector>

#include "orisco/numeric/vector3.h"
#include "orisco/zernike/expansion.h"

/// Functions on the whole ball or disk. The disk lies in the plane z = 0, and so must its points.
/// Fourier transforms are Janssen's (30): the integral of F(w) exp(2 pi i w.x) dw.
namespace orisco::zernike {

/// Z = R_n^{l,alpha} Y_l^m on the ball, Janssen (3), where |m| <= l and Y is as in
/// sphere::complex_harmonics. On the disk it is R exp(i m phi), (1), where |m| = l.
struct Function {
  Mode mode{};
  int m = 0;
  double alpha = 0;
  Domain domain = Domain::ball;

  std::complex<double> operator()(const Vector3& point) const;

  /// Janssen (36).
  std::complex<double> fourier(const Vector3& x) const;

  /// The integral over the plane, or line, at the distance tau along a normal: Janssen (62).
  std::complex<double> radon(double tau, const Vector3& normal) const;
};

/// A function A(direction) B(rho) as a series in Z, Janssen (15) and (21).
class Separable {
 public:
  /// Keeps l <= max_l and n <= max_n. A takes a unit vector and need not have any symmetry; its
  /// coefficients are exact if it has no harmonics above the degree max_l + 64.
  Separable(const std::function<std::complex<double>(const Vector3&)>& angular,
            const Profile& profile, int max_l, double alpha, int max_n,
            Domain domain = Domain::ball);

  /// c_nl^{m,alpha}, Janssen (16) and (22). Zero for the terms that are not kept.
  std::complex<double> coefficient(Mode mode, int m) const;

  /// The sum of the series.
  std::complex<double> operator()(const Vector3& point) const;

  /// Janssen (47).
  std::complex<double> fourier(const Vector3& x) const;

 private:
  /// The part of each degree of A, in the direction of a point.
  std::vector<std::complex<double>> angular_parts(const Vector3& point) const;

  std::vector<Series> radial_;
  std::vector<std::complex<double>> angular_;
};

}  // namespace orisco::zernike
