#pragma once

#include <span>

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/lumen/course.h"
#include "orisco/trace/surroundings.h"

namespace orisco::tracing {

struct Route {
  /// Near the vessel's middle, but not yet smooth. Its radii are those of the clicks.
  lumen::Path path;
  /// Whether a way beyond the box might cost less.
  bool wants_more_room = false;
};

/// The minimal path through the clicks in turn, in position and orientation.
Route find_route(const Surroundings& around, std::span<const Click> clicks,
                 engine::Scheduler& scheduler);

}  // namespace orisco::tracing
