#pragma once

#include "orisco/network/centerlines.h"
#include "orisco/network/graph/border.h"
#include "orisco/network/graph/bridging.h"
#include "orisco/network/measure/greys.h"
#include "orisco/network/measure/point_spread.h"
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

// Its first and its last stage, which a scan in chunks shares.

struct Lines {
  /// With the radii of the evidence.
  Graph graph;
  /// The voxels that take part.
  Runs searched;
  /// The scan's values near the lines, if they show radii.
  std::optional<Bricks<float>> greys;
};
Lines trace_lines(const Findings& findings, const Execution& execution);

/// What a network tells of its scan beside the vessels.
struct Surveyed {
  /// Those that take part.
  std::ptrdiff_t voxels = 0;
  /// See tissue_places().
  std::vector<Vector3> tissue{};
  std::optional<FittedOptics> optics{};
};
Network finished_network(const Graph& graph, const Grid& grid, const Border& border,
                         const Surveyed& surveyed, const CenterlineSettings& settings,
                         engine::Scheduler& scheduler);

}  // namespace orisco::network
