#include "render/meshes/mesh_file.h"

#include <bit>
#include <cstdint>

#include "orisco/numeric/require.h"
#include "render/toolkit.h"

namespace orisco::render {
namespace {

void append_little_endian(std::string& bytes, std::uint32_t word) {
  for (unsigned shift = 0; shift < 32; shift += 8) {
    bytes.push_back(static_cast<char>(word >> shift));
  }
}

void append_floats(std::string& bytes, const Vector3& vector) {
  for (int axis = 0; axis < 3; ++axis) {
    append_little_endian(bytes, std::bit_cast<std::uint32_t>(static_cast<float>(vector[axis])));
  }
}

}  // namespace

std::string vtp_of(const Mesh& mesh, const PointValues& scalars,
                   const std::vector<Vector3>& colours) {
  return toolkit().vtp(mesh, normals_of(mesh), scalars, colours);
}

// VTK 9.1's writer returns nothing when it is asked to write to memory.
std::string ply_of(const Mesh& mesh) {
  std::string bytes =
      text("ply\nformat binary_little_endian 1.0\ncomment SPACE=LPS\n", "element vertex ",
           mesh.points.size(), "\nproperty float x\nproperty float y\nproperty float z\n",
           "element face ", mesh.triangles.size(),
           "\nproperty list uchar int vertex_indices\nend_header\n");
  for (const Vector3& point : mesh.points) {
    append_floats(bytes, point);
  }
  for (const std::array<int, 3>& triangle : mesh.triangles) {
    bytes.push_back(3);
    for (const int corner : triangle) {
      append_little_endian(bytes, corner);
    }
  }
  return bytes;
}

// VTK's writer cannot write to memory, and would bring twenty more libraries to load.
std::string stl_of(const Mesh& mesh) {
  std::string bytes = "Orisco output. SPACE=LPS";
  bytes.resize(80);
  bytes.reserve(84 + 50 * mesh.triangles.size());
  append_little_endian(bytes, static_cast<std::uint32_t>(mesh.triangles.size()));
  for (const auto [a, b, c] : mesh.triangles) {
    const Vector3 area = cross(mesh.points[b] - mesh.points[a], mesh.points[c] - mesh.points[a]);
    const Vector3 normal = length(area) > 0 ? normalized(area) : area;
    for (const Vector3& vector : {normal, mesh.points[a], mesh.points[b], mesh.points[c]}) {
      append_floats(bytes, vector);
    }
    bytes.append(2, '\0');
  }
  return bytes;
}

}  // namespace orisco::render
