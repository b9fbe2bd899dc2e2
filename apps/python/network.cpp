#include "orisco/network/centerlines.h"
#include "orisco/network/columns.h"
#include "python/bindings.h"

namespace orisco::python {
namespace {

template <typename T>
py::array_t<T> array_of(const std::vector<T>& values, py::ssize_t columns = 1) {
  py::array_t<T> array(std::ssize(values), values.data());
  return columns == 1 ? array
                      : py::array_t<T>(array.reshape({std::ssize(values) / columns, columns}));
}

py::dict table_of(const Network& network) {
  std::vector<BranchMeasures> rows;
  std::ranges::transform(network.branches, std::back_inserter(rows),
                         [](const Network::Branch& branch) { return measure(branch); });
  py::dict table;
  for (const network::Column& column : network::columns) {
    std::vector<double> values(rows.size());
    std::ranges::transform(rows, values.begin(), column.member);
    table[column.name] = array_of(values);
  }
  return table;
}

/// The fields of orisco.Network.
py::dict fields_of(const Network& network) {
  using namespace py::literals;
  std::vector<double> nodes;
  std::vector<std::string> kinds;
  for (const auto& [position, kind] : network.nodes) {
    nodes.insert(nodes.end(), {position.x, position.y, position.z});
    kinds.emplace_back(name_of(kind));
  }
  std::vector<double> points;
  std::vector<double> radii;
  std::vector<std::uint8_t> bridged;
  std::vector<std::int64_t> edges;
  std::vector<std::int64_t> offsets{0};
  for (const Network::Branch& branch : network.branches) {
    for (const Network::Point& point : branch.points) {
      points.insert(points.end(), {point.position.x, point.position.y, point.position.z});
      radii.push_back(point.radius);
      bridged.push_back(point.bridged ? 1 : 0);
    }
    edges.insert(edges.end(), {branch.from, branch.to});
    offsets.push_back(std::ssize(radii));
  }
  const NetworkMeasures whole = measure(network);
  const py::dict summary(
      "total_length"_a = whole.length, "length_density"_a = whole.length_density,
      "volume_fraction"_a = whole.volume_fraction, "vessel_volume"_a = whole.volume,
      "searched_volume"_a = network.searched_volume, "branches"_a = network.branches.size(),
      "junctions"_a = whole.junctions, "free_ends"_a = whole.free_ends,
      "border_ends"_a = whole.border_ends, "loops"_a = whole.loops, "parts"_a = whole.parts);
  return py::dict("nodes"_a = array_of(nodes, 3), "node_kinds"_a = kinds,
                  "edges"_a = array_of(edges, 2), "points"_a = array_of(points, 3),
                  "radii"_a = array_of(radii), "bridged"_a = array_of(bridged).attr("view")("bool"),
                  "offsets"_a = array_of(offsets), "table"_a = table_of(network),
                  "summary"_a = summary);
}

/// Without settings for the vesselness, the scan is a mask.
py::dict find_network(const Scan& scan, const std::optional<VesselnessSettings>& vessels,
                      std::optional<double> threshold, double min_length, std::optional<Box> region,
                      const Execution& execution) {
  const CenterlineSettings settings{threshold, min_length, region};
  Network network;
  {
    const py::gil_scoped_release released;
    network = vessels ? centerlines(scan, *vessels, settings, execution)
                      : centerlines_of_mask(scan, settings, execution);
  }
  return fields_of(network);
}

}  // namespace

void bind_network(py::module_& module) {
  module.def("centerlines", find_network);
}

}  // namespace orisco::python
