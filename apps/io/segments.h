#pragma once

#include "io/input.h"

namespace orisco::io {

/// The layers of a Slicer segmentation, with 1 for its segments of vessel and 2 for those of
/// background. Their names tell which is which; of two that do not, the first is vessel.
/// Throws std::invalid_argument, with a cause that reads on from the file's name.
std::vector<Scan> as_vessel_and_background(const Input& segmentation);

}  // namespace orisco::io
