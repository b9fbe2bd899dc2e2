#pragma once

#include <string>
#include <utility>
#include <vector>

#include "orisco/network/network.h"

/// Measurements for people. `unit` is that of their lengths, in millimetres; the names carry it.
namespace orisco::network_io {

/// CSV with a row for each branch.
std::string branch_table(const Network& network, double unit);

using Figures = std::vector<std::pair<std::string, double>>;

/// The figures of the whole network.
Figures summary_of(const Network& network, double unit);

std::string json_of(const Figures& figures);

}  // namespace orisco::network_io
