#pragma once

#include "io/image/source.h"

namespace orisco::io {

/// Whether the volumes are the layers of a 3D Slicer segmentation.
bool is_segmentation(const Source& source);

/// The union of a mask's volumes, on the scan's grid. Adds a notice for what it had to assume.
/// Throws std::invalid_argument if it cannot be placed.
Scan mask_for(const Input& scan, const Input& mask, std::vector<std::string>& notices);

}  // namespace orisco::io
