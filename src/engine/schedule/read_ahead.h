#pragma once

#include <span>

#include "orisco/engine/scan.h"
#include "orisco/engine/schedule/scheduler.h"

namespace orisco::engine {

/// A scan may need memory of its own for what it is asked at once, so it gives a deep box in layers
/// of at most so many planes.
inline constexpr int read_depth = 32;

void read_in_layers(const std::function<void(View<float>)>& read, View<float> voxels);

/// Calls visit(index, voxels) for each box in turn, on any thread, while the calling thread reads
/// the next. It holds two of the boxes, and `visit` may overwrite its own.
void read_ahead(const Scan& scan, std::span<const Box> boxes, Scheduler& scheduler, double cost,
                const std::function<void(std::size_t, View<float>)>& visit);

/// The same for each plane of the scan.
void read_planes_ahead(const Scan& scan, Scheduler& scheduler, double cost,
                       const std::function<void(View<float>)>& visit);

}  // namespace orisco::engine
