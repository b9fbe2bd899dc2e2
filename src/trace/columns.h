#pragma once

#include "orisco/network/measure/columns.h"
#include "orisco/trace/lumen.h"

/// A lumen's measurements, as all files, tables and languages name them.
namespace orisco::tracing {

/// With a value for each section.
std::vector<network::Column> columns_of(const Lumen& lumen);

std::vector<network::Figure> figures_of(const Lumen& lumen);

}  // namespace orisco::tracing
