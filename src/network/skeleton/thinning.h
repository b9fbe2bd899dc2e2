#pragma once

#include "orisco/network/skeleton/solid.h"

namespace orisco::network {

/// Peels the solid, from the shallowest voxels to the deepest, down to curves of one voxel's width
/// with the same parts and loops. Returns their voxels, with x running fastest.
std::vector<Index3> thin(const Solid& solid, const Lattice& lattice, engine::Scheduler& scheduler);

/// Whether taking away a cube's centre leaves parts, loops and cavities as they are (Bertrand and
/// Malandain, 1994). Bit i tells whether the voxel at cube_steps[i] is solid.
bool is_simple(std::uint32_t cube);

}  // namespace orisco::network
