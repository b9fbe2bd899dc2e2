#include "render/meshes/mesh_file.h"

#include <bit>
#include <cstdint>

#include <vtkCellArray.h>
#include <vtkFloatArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>

#include "orisco/numeric/require.h"
#include "render/meshes/vtp.h"

namespace orisco::render {
namespace {

template <typename Array>
vtkNew<Array> array_of(const char* name, const std::vector<Vector3>& vectors, double factor = 1) {
  vtkNew<Array> array;
  array->SetName(name);
  array->SetNumberOfComponents(3);
  array->SetNumberOfTuples(std::ssize(vectors));
  for (vtkIdType index = 0; const Vector3& vector : vectors) {
    array->SetTuple3(index++, factor * vector.x, factor * vector.y, factor * vector.z);
  }
  return array;
}

vtkNew<vtkPolyData> poly_data_of(const Mesh& mesh) {
  const vtkNew<vtkPoints> points;
  points->SetData(array_of<vtkFloatArray>("Points", mesh.points));
  const vtkNew<vtkCellArray> cells;
  cells->Use32BitStorage();
  cells->AllocateExact(std::ssize(mesh.triangles), 3 * std::ssize(mesh.triangles));
  for (const auto [a, b, c] : mesh.triangles) {
    cells->InsertNextCell({a, b, c});
  }
  vtkNew<vtkPolyData> data;
  data->SetPoints(points);
  data->SetPolys(cells);
  return data;
}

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
  const vtkNew<vtkPolyData> data = poly_data_of(mesh);
  vtkPointData* arrays = data->GetPointData();
  arrays->SetNormals(array_of<vtkFloatArray>("Normals", normals_of(mesh)));
  const vtkNew<vtkFloatArray> values;
  values->SetName(scalars.name);
  for (const double value : scalars.values) {
    values->InsertNextValue(static_cast<float>(value));
  }
  if (colours.empty()) {
    arrays->SetScalars(values);
  } else {
    arrays->AddArray(values);
    arrays->SetScalars(array_of<vtkUnsignedCharArray>("Direction", colours, 255));
  }
  return vtp_of(data);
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
