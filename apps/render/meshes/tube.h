#pragma once

#include "orisco/trace/lumen.h"
#include "render/meshes/surface.h"

namespace orisco::render {

/// The bytes of a file with a lumen's wall, in LPS and wound outward. Its ends are open, and square
/// to the line. Where no lumen was found it is cut.
std::string surface_file(const Lumen& lumen, SurfaceFormat format);

}  // namespace orisco::render
