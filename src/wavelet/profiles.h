#pragma once

#include "orisco/zernike/expansion.h"

namespace orisco::wavelet {

/// rho^beta (1 - rho^2)^alpha divided by its maximum, Janssen (130) and (144).
/// Throws std::invalid_argument unless alpha and beta are positive.
zernike::Profile power_profile(double alpha, double beta);

}  // namespace orisco::wavelet
