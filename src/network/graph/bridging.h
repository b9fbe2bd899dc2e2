#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/network/graph/graph.h"

namespace orisco::network {

enum class Gaps { closed, left_open };

/// Closes gaps. From each free end, it seeks the cheapest path in position and orientation to
/// another vessel. Turning costs, and so does
/// each step where the evidence is weak. An end that reaches no vessel grows as far as the evidence
/// of a faint one goes.
void bridge_gaps(Graph& graph, const Evidence& evidence, const Lattice& lattice, Gaps gaps,
                 engine::Scheduler& scheduler);

}  // namespace orisco::network
