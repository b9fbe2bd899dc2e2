#pragma once

#include "orisco/engine/components.h"
#include "orisco/engine/schedule/scheduler.h"
#include "orisco/segment/evidence.h"

/// The holes of a mask that are no tissue.
namespace orisco::network {

/// The most memory that either takes: for the gaps, those that are filled, and the new mask.
inline constexpr std::size_t filling_bytes_per_run =
    engine::Components::bytes_per_run + 3 * sizeof(engine::Run);

/// Fills the holes of each slice in which the model was unsure, in the mask and in the evidence.
/// A wide, mottled vessel has many, and each would be traced as a loop. The tissue within a true
/// loop has next to no evidence.
void fill_pores(engine::Runs& mask, segment::Evidence& evidence, engine::Scheduler& scheduler);

/// With the gaps filled that no chain of faces joins to the outside. A centreline could not pass
/// them.
engine::Runs without_cavities(const engine::Runs& mask);

}  // namespace orisco::network
