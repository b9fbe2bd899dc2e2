#include "orisco/vessel/cylinder.h"

#include <boost/math/special_functions/bessel.hpp>

#include "orisco/numeric/maximum.h"

namespace orisco::vessel {

CylinderResponse::CylinderResponse(const wavelet::Wavelet& wavelet)
    : rule_(gauss_legendre(static_cast<int>(wavelet.reach()) + 16, 0, 1)) {
  for (auto& [rho, weight] : rule_) {
    weight *= wavelet.radial(0, rho);
  }
  matched_ = find_maximum([this](double a) { return response(a); }, 0, wavelet.reach(),
                          static_cast<int>(wavelet.reach()))
                 .at;
}

// The spectrum of a disk of radius a is 2 pi a J1(k a) / k, in the plane across the axis.
double CylinderResponse::response(double ball_times_radius) const {
  double sum = 0;
  for (const auto [rho, weight] : rule_) {
    sum += weight * boost::math::cyl_bessel_j(1, rho * ball_times_radius);
  }
  return sum * ball_times_radius;
}

}  // namespace orisco::vessel
