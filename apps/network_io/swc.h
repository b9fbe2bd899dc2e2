#pragma once

#include <string>

#include "orisco/network/network.h"

namespace orisco::network_io {

/// A tree for each part, rooted at its widest end, in LPS and micrometres. Each loop is opened at
/// one end of its thinnest branch, which keeps all its points.
std::string swc_of(const Network& network);

}  // namespace orisco::network_io
