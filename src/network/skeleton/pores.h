#pragma once

#include "orisco/network/skeleton/solid.h"
#include "orisco/segment/evidence.h"

namespace orisco::network {

/// Fills the holes of each slice in which the model was unsure, in the mask and in the evidence.
/// A wide, mottled vessel has many, and each would be traced as a loop. The tissue within a true
/// loop has next to no evidence.
void fill_pores(Runs& mask, segment::Evidence& evidence);

}  // namespace orisco::network
