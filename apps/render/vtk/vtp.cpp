#include <vtkCellArray.h>
#include <vtkFieldData.h>
#include <vtkFloatArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>
#include <vtkUnsignedCharArray.h>
#include <vtkXMLPolyDataWriter.h>

#include "render/vtk/functions.h"

namespace orisco::render::with_vtk {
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

std::string bytes_in_lps(vtkPolyData* data) {
  const vtkNew<vtkStringArray> space;
  space->SetName("SPACE");
  space->InsertNextValue("LPS");
  data->GetFieldData()->AddArray(space);

  const vtkNew<vtkXMLPolyDataWriter> writer;
  writer->SetInputData(data);
  writer->SetDataModeToBinary();
  writer->SetCompressionLevel(1);
  writer->WriteToOutputStringOn();
  writer->Write();
  return writer->GetOutputString();
}

}  // namespace

std::string vtp(const Mesh& mesh, const std::vector<Vector3>& normals, const PointValues& scalars,
                const std::vector<Vector3>& colours) {
  const vtkNew<vtkPolyData> data = poly_data_of(mesh);
  vtkPointData* arrays = data->GetPointData();
  arrays->SetNormals(array_of<vtkFloatArray>("Normals", normals));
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
  return bytes_in_lps(data);
}

}  // namespace orisco::render::with_vtk
