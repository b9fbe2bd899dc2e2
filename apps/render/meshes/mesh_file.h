#pragma once

#include <string>

#include "render/meshes/mesh.h"

namespace orisco::render {

struct PointValues {
  const char* name;
  std::vector<double> values;
};

/// The bytes of binary files that declare their points to be in LPS, as 3D Slicer reads them.
/// A .vtp file also gets normals, and shows the colours "Direction" if there are any.
std::string vtp_of(const Mesh& mesh, const PointValues& scalars,
                   const std::vector<Vector3>& colours = {});
std::string ply_of(const Mesh& mesh);
std::string stl_of(const Mesh& mesh);

}  // namespace orisco::render
