#pragma once

#include <string>

#include "orisco/network/network.h"

namespace orisco::network_io {

/// An undirected multigraph, with the nodes' positions in LPS and the branches' measurements.
std::string graphml_of(const Network& network);

}  // namespace orisco::network_io
