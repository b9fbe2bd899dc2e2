#pragma once

#include <functional>
#include <vector>

#include "orisco/engine/execution.h"
#include "orisco/engine/filter/scale.h"

namespace orisco::engine {

/// One move of a computation that runs up a column of the image, slab by slab. From step to step
/// no box moves down, so each plane is computed once and dropped when it has served.
struct Step {
  /// The voxels whose results are due.
  Box slab;
  /// The voxels of the image that must be at hand, the slab and its rim among them.
  Box image;
  /// For each scale: the samples of its grid that the slab needs, and the whole tiles above them.
  std::vector<Box> held;
  /// For each scale: those of them that the step before did not hold. May be empty.
  std::vector<Box> fresh;
};

using Column = std::vector<Step>;

/// All of the image that a column needs.
inline Box image_of(const Column& column) {
  return hull(column.front().image, column.back().image);
}

/// The columns that cover a target.
struct Route {
  std::vector<Column> columns;
  std::size_t bytes;
};

struct RouteRequest {
  const std::vector<Scale>& scales;
  /// The samples of a scale, given by its index, that the results for some voxels are made from.
  std::function<Box(std::size_t, const Box&)> needs;
  /// The voxels around a slab that its results are made from.
  Index3 rim;
  /// The whole image.
  Box bounds;
  /// The memory that running up a column takes.
  std::function<std::size_t(const Column&)> bytes;
  /// The planes above a slab that the finest scale needs. Slabs end so far below its tiles do,
  /// which saves holding another layer of those.
  int lead = 0;
  /// Thinner slabs save memory. They cost little where there is no rim, and the work after
  /// filtering is shared among few threads.
  int least_depth = 2 * tile_depth;
};

/// The fastest route within the execution's memory: one column if that fits, else narrower ones,
/// whose overlaps are computed twice. Throws MemoryShortage if none fits.
Route plan_route(const RouteRequest& request, const Box& target, const Execution& execution);

/// The greatest value that a function takes on some steps.
template <typename Steps, typename Function>
std::size_t most(const Steps& steps, const Function& function) {
  std::size_t largest = 0;
  for (const auto& step : steps) {
    largest = std::max<std::size_t>(largest, function(step));
  }
  return largest;
}

}  // namespace orisco::engine
