#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/network/graph/graph.h"

/// Near a node, a skeleton follows the shape of the mask and not the vessels. These functions judge
/// a node by the lines along which its centred branches arrive.
namespace orisco::network {

/// Parts the vessels that touch but whose axes pass each other.
void part_crossings(Graph& graph);

/// Makes one junction of those that lie within each other's vessel.
void merge_junctions(Graph& graph);

/// Moves each junction to where its lines meet, and each end to the centre of the vessel's cap or
/// to the face of the image. Paths then are smooth and evenly sampled.
void place_nodes(Graph& graph, const Evidence& evidence, const Lattice& lattice,
                 engine::Scheduler& scheduler);

}  // namespace orisco::network
