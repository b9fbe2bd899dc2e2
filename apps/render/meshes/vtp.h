#pragma once

#include <string>

class vtkPolyData;

namespace orisco::render {

/// The bytes of a binary .vtp file that declares its points to be in LPS, as 3D Slicer reads it.
std::string vtp_of(vtkPolyData* data);

}  // namespace orisco::render
