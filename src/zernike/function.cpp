#include "orisco/zernike/function.h"

#include <array>
#include <numbers>

#include "orisco/numeric/bessel.h"
#include "orisco/numeric/quadrature.h"
#include "orisco/sphere/detail.h"
#include "orisco/sphere/harmonics.h"
#include "orisco/zernike/detail.h"

namespace orisco::zernike {
namespace {

using Complex = std::complex<double>;
using sphere::index_of;

constexpr double two_pi = 2 * std::numbers::pi;

void check_order(Mode mode, int m, double alpha, Domain domain) {
  detail::checked_p(mode, alpha);
  require(m >= -mode.l && m <= mode.l, "|m| must not exceed l, but m is ", m, " and l is ", mode.l);
  require(domain == Domain::ball || std::abs(m) == mode.l,
          "on the disk l must equal |m|, but m is ", m, " and l is ", mode.l);
}

/// Y_l^m or exp(i m phi) in the direction of a point, ordered as by index_of.
/// At the origin only l = 0 counts, so any direction will do.
std::vector<Complex> angular_basis(int degree, const Vector3& point, Domain domain) {
  require(std::isfinite(length(point)), "a point must lie at a finite distance");
  if (domain == Domain::ball) {
    return sphere::complex_harmonics(
        degree, length(point) > 0 ? sphere::detail::checked_unit(point) : Vector3{0, 0, 1});
  }
  require(point.z == 0, "a point of the disk must have z = 0, not ", point.z);
  const double phi = std::atan2(point.y, point.x);
  std::vector<Complex> values(index_of({degree, degree}) + 1);
  for (int l = 0; l <= degree; ++l) {
    values[index_of({l, l})] = std::polar(1.0, l * phi);
    values[index_of({l, -l})] = std::polar(1.0, -l * phi);
  }
  return values;
}

Complex angular_factor(const Function& z, const Vector3& point) {
  check_order(z.mode, z.m, z.alpha, z.domain);
  return angular_basis(z.mode.l, point, z.domain)[index_of({z.mode.l, z.m})];
}

/// 4 pi i^l, Janssen (32), or 2 pi i^l on the disk.
Complex plane_wave_factor(int l, Domain domain) {
  constexpr std::array<Complex, 4> powers{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  return (domain == Domain::ball ? 2 : 1) * two_pi * powers[l % 4];
}

}  // namespace

Complex Function::operator()(const Vector3& point) const {
  const Complex angular = angular_factor(*this, point);
  return angular * radial(mode, alpha, length(point), domain);
}

Complex Function::fourier(const Vector3& x) const {
  const Complex angular = angular_factor(*this, x);
  return angular * plane_wave_factor(mode.l, domain) *
         fourier_radial(mode, alpha, two_pi * length(x), domain);
}

Complex Function::radon(double tau, const Vector3& normal) const {
  return angular_factor(*this, sphere::detail::checked_unit(normal)) *
         radon_radial(mode, alpha, tau, domain);
}

Separable::Separable(const std::function<Complex(const Vector3&)>& angular, const Profile& profile,
                     int max_l, double alpha, int max_n, Domain domain)
    : radial_(expand(profile, max_l, alpha, max_n, domain)),
      angular_(index_of({max_l, max_l}) + 1) {
  require(static_cast<bool>(angular), "a separable function needs its angular factor");
  // Janssen (17), or (23): the disk is the ball's equator, and its basis has the norm 2 pi.
  const int meridians = 2 * max_l + 65;
  const std::vector<QuadratureNode> rings = domain == Domain::ball
                                                ? gauss_legendre((meridians + 1) / 2, -1, 1)
                                                : std::vector<QuadratureNode>{{0, 1 / two_pi}};
  const double step = two_pi / meridians;
  for (const auto [z, weight] : rings) {
    const double ring = std::sqrt(1 - z * z);
    for (int i = 0; i < meridians; ++i) {
      const Vector3 unit{ring * std::cos(i * step), ring * std::sin(i * step), z};
      const Complex value = weight * step * angular(unit);
      require(std::isfinite(std::abs(value)), "the angular factor must be finite everywhere");
      const std::vector<Complex> basis = angular_basis(max_l, unit, domain);
      for (std::size_t j = 0; j < basis.size(); ++j) {
        angular_[j] += value * std::conj(basis[j]);
      }
    }
  }
}

Complex Separable::coefficient(Mode mode, int m) const {
  check_order(mode, m, radial_[0].alpha, radial_[0].domain);
  const int p = (mode.n - mode.l) / 2;
  if (mode.l >= std::ssize(radial_) || p >= std::ssize(radial_[mode.l].coefficients)) {
    return 0;
  }
  return angular_[index_of({mode.l, m})] * radial_[mode.l].coefficients[p];
}

std::vector<Complex> Separable::angular_parts(const Vector3& point) const {
  const int degree = radial_.back().l;
  const std::vector<Complex> basis = angular_basis(degree, point, radial_[0].domain);
  std::vector<Complex> parts(degree + 1);
  for (int l = 0; l <= degree; ++l) {
    for (int m = -l; m <= l; ++m) {
      parts[l] += angular_[index_of({l, m})] * basis[index_of({l, m})];
    }
  }
  return parts;
}

Complex Separable::operator()(const Vector3& point) const {
  const std::vector<Complex> parts = angular_parts(point);
  Complex sum = 0;
  for (const Series& series : radial_) {
    sum += parts[series.l] * series(length(point));
  }
  return sum;
}

Complex Separable::fourier(const Vector3& x) const {
  const std::vector<Complex> parts = angular_parts(x);
  const Series& first = radial_[0];
  const std::vector<double> bessels =
      scaled_bessels(first.alpha + detail::half_dimension(first.domain),
                     2 * static_cast<int>(first.coefficients.size()), two_pi * length(x));
  Complex sum = 0;
  for (const auto& [l, alpha, coefficients, domain] : radial_) {
    double radial_part = 0;
    for (int p = 0; p < std::ssize(coefficients); ++p) {
      radial_part +=
          coefficients[p] * detail::fourier_factor(p, alpha, domain) * bessels[l + 2 * p];
    }
    sum += plane_wave_factor(l, domain) * parts[l] * radial_part;
  }
  return sum;
}

}  // namespace orisco::zernike
