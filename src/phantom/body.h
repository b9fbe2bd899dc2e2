#pragma once

#include "orisco/phantom/phantom.h"
#include "orisco/phantom/random.h"

namespace orisco::phantom {

/// Turns a phantom into the CT that Kind::ct describes. Its vessels are cut off at the organ.
void put_in_body(Phantom& phantom, const Grid& grid, const Vector3& extent, Random& random);

}  // namespace orisco::phantom
