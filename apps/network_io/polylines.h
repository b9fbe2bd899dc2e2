#pragma once

#include <string>

#include "orisco/network/network.h"

namespace orisco::network_io {

/// The bytes of a .vtp file with a polyline for each branch, its points' radii, and its
/// measurements. It declares its points to be in LPS, as 3D Slicer reads it.
std::string vtp_of(const Network& network);

}  // namespace orisco::network_io
