#pragma once

#include <string>

#include "orisco/network/network.h"

namespace orisco::render {

/// The bytes of a PNG file with histograms of the radius, and of the branches' length and
/// tortuosity. `unit` is that of its lengths, in millimetres.
std::string distributions_png(const Network& network, double unit);

}  // namespace orisco::render
