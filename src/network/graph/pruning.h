#pragma once

#include "orisco/network/graph/border.h"

/// Each of these leaves the graph tidy.
namespace orisco::network {

/// Tells which edges may go. If it is empty, all may.
using EdgeFilter = std::function<bool(const Path&)>;

/// Opens, at their thinnest place, the loops that are too tight for their vessels to enclose any
/// tissue. A pinhole in the mask makes such a loop.
void cut_tight_loops(Graph& graph, const Lattice& lattice, engine::Scheduler& scheduler,
                     const EdgeFilter& may_go = {});

/// Removes the free ends that hardly stand out of their parent's wall.
void prune_spurs(Graph& graph, const Border& border, const EdgeFilter& may_go = {});

/// Removes the parts that are shorter than a few of their widths, unless they cross what was
/// searched.
void drop_specks(Graph& graph, const Border& border);

/// Removes the branches with a free end, and the parts, that are shorter than `least`, until none
/// is left. Of two that fork, the longer stays.
void prune_shorter_than(Graph& graph, double least);

}  // namespace orisco::network
