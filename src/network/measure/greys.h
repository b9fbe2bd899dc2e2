#pragma once

#include "orisco/network/graph/graph.h"
#include "orisco/network/skeleton/skeleton.h"

namespace orisco::network {

/// Around the ends, only takes_part() may be asked.
enum class Around { ends, all_samples };

/// The scan's values near a graph, as far out as a lumen::Profile reads; and how many voxels of the
/// whole scan take part. Elsewhere the values are 0.
struct Greys {
  Greys(const Scan& scan, const Graph& graph, Around around, const RequireMemory& require,
        engine::Scheduler& scheduler);

  bool takes_part(const Index3& voxel) const { return std::isfinite(values[voxel]); }

  Bricks<float> values;
  std::ptrdiff_t finite = 0;
};

}  // namespace orisco::network
