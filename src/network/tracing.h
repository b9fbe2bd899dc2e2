#pragma once

#include "orisco/network/centerlines.h"
#include "orisco/network/graph/bridging.h"
#include "orisco/network/skeleton/solid.h"

namespace orisco::network {

/// What a network is traced from.
struct Findings {
  Runs mask;
  Evidence evidence;
  /// With bright vessels, and not finite where it takes no part.
  Scan scan;
  /// What to do where the evidence shows more than the mask does; none if it does not.
  std::optional<Gaps> gaps;
  /// Whether the scan's values show the vessels as blurred discs.
  bool shows_radii;
};

/// The findings count towards the execution's memory.
Network trace(const Findings& findings, const CenterlineSettings& settings,
              const Execution& execution);

}  // namespace orisco::network
