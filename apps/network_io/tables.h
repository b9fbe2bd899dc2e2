#pragma once

#include <map>
#include <string>

#include "orisco/network/network.h"
#include "orisco/trace/lumen.h"

/// Measurements for people. `unit` is that of their lengths, in millimetres; the names carry it.
namespace orisco::network_io {

/// CSV with a row for each branch.
std::string branch_table(const Network& network, double unit);

/// The figures of the whole network.
std::string summary_json(const Network& network, double unit);

/// CSV with those figures for each label. With the thickness of layers, it gives their depths too.
std::string region_table(const std::map<int, NetworkMeasures>& regions, double unit,
                         std::optional<double> layer);

/// CSV with a row for each cross-section of a traced vessel, and the figures of the whole of it.
std::string section_table(const Lumen& lumen, double unit);
std::string summary_json(const Lumen& lumen, double unit);

}  // namespace orisco::network_io
