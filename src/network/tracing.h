#pragma once

#include "orisco/network/network.h"
#include "orisco/network/solid.h"

namespace orisco::network {

/// What a network is traced from.
struct Findings {
  Runs mask;
  Evidence evidence;
  /// With bright vessels, and not finite where it takes no part.
  Scan scan;
  /// Whether the evidence shows more than the mask does.
  bool has_faint_evidence;
  /// Whether the scan's values show the vessels as blurred discs.
  bool shows_radii;
};

/// `min_length` is in the unit of the spacing. The findings count towards the execution's memory.
Network trace(const Findings& findings, double min_length, const Execution& execution);

}  // namespace orisco::network
