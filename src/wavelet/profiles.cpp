#include "orisco/wavelet/profiles.h"

#include <cmath>

#include "orisco/numeric/require.h"

namespace orisco::wavelet {

zernike::Profile power_profile(double alpha, double beta) {
  require(alpha > 0 && beta > 0, "alpha and beta must be positive, but are ", alpha, " and ", beta);
  const double peak = zernike::Profile{beta, alpha}(std::sqrt(beta / (2 * alpha + beta)));
  return {beta, alpha, [peak](double /*rho*/) { return 1 / peak; }};
}

}  // namespace orisco::wavelet
