#include <algorithm>

#include <vtkCellArray.h>
#include <vtkImageData.h>
#include <vtkMath.h>
#include <vtkNew.h>
#include <vtkPolyData.h>
#include <vtkSphereSource.h>
#include <vtkSynchronizedTemplates3D.h>

#include "render/vtk/functions.h"

namespace orisco::render::with_vtk {
namespace {

Mesh mesh_of(vtkPolyData* triangles) {
  Mesh mesh;
  for (vtkIdType i = 0; i < triangles->GetNumberOfPoints(); ++i) {
    const double* point = triangles->GetPoint(i);
    mesh.points.push_back({point[0], point[1], point[2]});
  }
  for (vtkIdType i = 0; i < triangles->GetNumberOfPolys(); ++i) {
    vtkIdType count = 0;
    const vtkIdType* corners = nullptr;
    triangles->GetPolys()->GetCellAtId(i, count, corners);
    mesh.triangles.push_back(
        {static_cast<int>(corners[0]), static_cast<int>(corners[1]), static_cast<int>(corners[2])});
  }
  return mesh;
}

}  // namespace

Mesh contour(View<const std::uint8_t> mask) {
  const auto& [begin, end] = mask.box;
  const vtkNew<vtkImageData> image;
  image->SetExtent(begin[0], end[0] - 1, begin[1], end[1] - 1, begin[2], end[2] - 1);
  image->AllocateScalars(VTK_UNSIGNED_CHAR, 1);
  std::ranges::copy(mask, static_cast<std::uint8_t*>(image->GetScalarPointer()));
  const vtkNew<vtkSynchronizedTemplates3D> filter;
  filter->SetInputData(image);
  filter->SetValue(0, 0.5);
  filter->ComputeNormalsOff();
  filter->ComputeScalarsOff();
  filter->Update();
  return mesh_of(filter->GetOutput());
}

Mesh unit_sphere() {
  const vtkNew<vtkSphereSource> source;
  source->SetRadius(1);
  source->SetThetaResolution(56);
  source->SetPhiResolution(29);
  source->Update();
  return mesh_of(source->GetOutput());
}

void solve(std::vector<std::vector<double>> matrix, std::span<std::vector<double>> sides) {
  const auto count = static_cast<int>(matrix.size());
  std::vector<double*> rows(count);
  std::ranges::transform(matrix, rows.begin(), [](std::vector<double>& row) { return row.data(); });
  std::vector<int> pivots(count);
  vtkMath::LUFactorLinearSystem(rows.data(), pivots.data(), count);
  for (std::vector<double>& side : sides) {
    vtkMath::LUSolveLinearSystem(rows.data(), pivots.data(), side.data(), count);
  }
}

}  // namespace orisco::render::with_vtk
