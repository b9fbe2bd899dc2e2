#pragma once

#include <span>

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/lumen/ellipse.h"
#include "orisco/trace/lumen.h"
#include "orisco/trace/surroundings.h"

namespace orisco::tracing {

/// A cross-section of the line, with what was fitted in it.
struct Station {
  Vector3 position;
  std::array<Vector3, 2> axes{};
  /// Its centre is the position.
  lumen::EllipseFit fit{};
  Lumen::Finding finding = Lumen::Finding::measured;
};

/// Centres a route on its cross-sections, from the plane of the first click to that of the last,
/// and fits their walls.
std::vector<Station> fit_sections(const Surroundings& around, lumen::Path route,
                                  std::span<const Click> clicks, engine::Scheduler& scheduler);

}  // namespace orisco::tracing
