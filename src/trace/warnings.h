#pragma once

#include <span>

#include "orisco/lumen/course.h"
#include "orisco/trace/lumen.h"
#include "orisco/trace/surroundings.h"

namespace orisco::tracing {

/// A line for each reason to distrust the lumen that was fitted along a route.
std::vector<std::string> warnings_for(const Lumen& lumen, const Grid& grid,
                                      const lumen::Path& route, std::span<const Click> clicks,
                                      const Surroundings& around);

}  // namespace orisco::tracing
