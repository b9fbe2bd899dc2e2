#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/network/graph/border.h"

namespace orisco::network {

/// The skeleton of a flat vessel has twigs that run across it, or along it beside its axis. This
/// peels free ends for as long as they lie within the usual cross-section of another line.
/// It leaves the graph tidy.
void peel_sheets(Graph& graph, const Evidence& evidence, const Border& border,
                 engine::Scheduler& scheduler);

}  // namespace orisco::network
