#include "render/polylines.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>

#include "orisco/network/columns.h"
#include "render/vtp.h"

namespace orisco::render {
namespace {

template <typename Array>
Array* add_array(vtkFieldData* owner, const std::string& name) {
  const vtkNew<Array> array;
  array->SetName(name.c_str());
  owner->AddArray(array);
  return array;
}

void add_measurements(const Network& network, vtkCellData* cells) {
  auto* from = add_array<vtkIntArray>(cells, "from_node");
  auto* to = add_array<vtkIntArray>(cells, "to_node");
  std::array<vtkDoubleArray*, network::columns.size()> arrays{};
  std::ranges::transform(network::columns, arrays.begin(), [&](const network::Column& column) {
    return add_array<vtkDoubleArray>(cells, column.name_in("mm"));
  });
  for (const Network::Branch& branch : network.branches) {
    from->InsertNextValue(branch.from);
    to->InsertNextValue(branch.to);
    const BranchMeasures measures = measure(branch);
    for (std::size_t i = 0; i < arrays.size(); ++i) {
      arrays[i]->InsertNextValue(measures.*network::columns[i].member);
    }
  }
}

}  // namespace

std::string vtp_of(const Network& network) {
  const vtkNew<vtkPolyData> data;
  const vtkNew<vtkPoints> points;
  const vtkNew<vtkCellArray> lines;
  // Floats would not do for a fine scan far from the origin.
  points->SetDataTypeToDouble();
  auto* radii = add_array<vtkFloatArray>(data->GetPointData(), "Radius");
  auto* bridged = add_array<vtkUnsignedCharArray>(data->GetPointData(), "Bridged");
  for (const Network::Branch& branch : network.branches) {
    lines->InsertNextCell(static_cast<int>(branch.points.size()));
    for (const Network::Point& point : branch.points) {
      const auto [x, y, z] = point.position;
      lines->InsertCellPoint(points->InsertNextPoint(x, y, z));
      radii->InsertNextValue(static_cast<float>(point.radius));
      bridged->InsertNextValue(point.bridged ? 1 : 0);
    }
  }
  data->SetPoints(points);
  data->SetLines(lines);
  data->GetPointData()->SetActiveScalars("Radius");
  add_measurements(network, data->GetCellData());
  return vtp_of(data);
}

}  // namespace orisco::render
