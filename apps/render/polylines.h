#pragma once

#include <string>

#include "orisco/network/network.h"

namespace orisco::render {

/// The bytes of a .vtp file with a polyline for each branch, its points' radii, and its
/// measurements.
std::string vtp_of(const Network& network);

}  // namespace orisco::render
