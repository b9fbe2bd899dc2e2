#pragma once

#include "orisco/network/graph/graph.h"
#include "orisco/network/skeleton/solid.h"

namespace orisco::network {

/// What each sample of a skeleton takes at most, with its share of edges, ends and indices.
inline constexpr std::size_t bytes_per_sample = 400;

/// The curves that a mask without cavities thins to, with its depth as their radius.
Graph skeleton_of(Runs mask, const Lattice& lattice, const RequireMemory& require,
                  engine::Scheduler& scheduler);

}  // namespace orisco::network
