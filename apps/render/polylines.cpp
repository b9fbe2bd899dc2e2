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

#include "orisco/network/measure/columns.h"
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
  for (const Network::Branch& branch : network.branches) {
    from->InsertNextValue(branch.from);
    to->InsertNextValue(branch.to);
  }
  for (const network::Column& column : network::columns_of(network)) {
    auto* array = add_array<vtkDoubleArray>(cells, column.name_in("mm"));
    std::ranges::for_each(column.values, [&](double value) { array->InsertNextValue(value); });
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
  // Lines share the point of a node, which has the radius of the widest there.
  std::vector<vtkIdType> of_nodes(network.nodes.size(), -1);
  const auto add = [&](const Network::Point& point) {
    radii->InsertNextValue(static_cast<float>(point.radius));
    bridged->InsertNextValue(point.bridged ? 1 : 0);
    return points->InsertNextPoint(point.position.x, point.position.y, point.position.z);
  };
  const auto share = [&](int node, const Network::Point& point) {
    vtkIdType& id = of_nodes[node];
    id = id < 0 ? add(point) : id;
    radii->SetValue(id, std::max(radii->GetValue(id), static_cast<float>(point.radius)));
    bridged->SetValue(id, point.bridged ? bridged->GetValue(id) : 0);
    return id;
  };
  for (const Network::Branch& branch : network.branches) {
    lines->InsertNextCell(static_cast<int>(branch.points.size()));
    lines->InsertCellPoint(share(branch.from, branch.points.front()));
    std::for_each(branch.points.begin() + 1, branch.points.end() - 1,
                  [&](const Network::Point& point) { lines->InsertCellPoint(add(point)); });
    lines->InsertCellPoint(share(branch.to, branch.points.back()));
  }
  data->SetPoints(points);
  data->SetLines(lines);
  data->GetPointData()->SetActiveScalars("Radius");
  add_measurements(network, data->GetCellData());
  return vtp_of(data);
}

}  // namespace orisco::render
