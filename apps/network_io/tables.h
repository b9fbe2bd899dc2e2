#pragma once

#include <string>

#include "orisco/network/network.h"

/// Measurements for people. `unit` is that of their lengths, in millimetres; the names carry it.
namespace orisco::network_io {

/// CSV with a row for each branch.
std::string branch_table(const Network& network, double unit);

/// The figures of the whole network.
std::string summary_json(const Network& network, double unit);

}  // namespace orisco::network_io
