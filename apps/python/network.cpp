#include "network_io/formats.h"
#include "network_io/tables.h"
#include "orisco/network/centerlines.h"
#include "orisco/network/measure/columns.h"
#include "orisco/network/measure/labelling.h"
#include "orisco/network/regions.h"
#include "orisco/numeric/packing.h"
#include "orisco/trace/columns.h"
#include "orisco/trace/trace.h"
#include "python/bindings.h"

namespace orisco {

/// For pack().
inline auto members_of(Network::Branch& branch) {
  return std::tie(branch.from, branch.to, branch.points, branch.lineage);
}

inline auto members_of(Network& network) {
  return std::tie(network.nodes, network.branches, network.searched_volume, network.roots,
                  network.tissue, network.blur);
}

}  // namespace orisco

namespace orisco::python {
namespace {

template <typename T>
py::array_t<T> array_of(const std::vector<T>& values, py::ssize_t columns = 1) {
  py::array_t<T> array(std::ssize(values), values.data());
  return columns == 1 ? array
                      : py::array_t<T>(array.reshape({std::ssize(values) / columns, columns}));
}

py::dict table_of(const std::vector<network::Column>& columns) {
  py::dict table;
  for (const network::Column& column : columns) {
    table[column.name] = array_of(column.values);
  }
  return table;
}

py::dict summary_of(const std::vector<network::Figure>& figures) {
  py::dict summary;
  for (const network::Figure& figure : figures) {
    summary[figure.name] =
        figure.is_whole ? py::cast(std::llround(figure.value)) : py::cast(figure.value);
  }
  return summary;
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
  return py::dict(
      "nodes"_a = array_of(nodes, 3), "node_kinds"_a = kinds, "edges"_a = array_of(edges, 2),
      "points"_a = array_of(points, 3), "radii"_a = array_of(radii),
      "bridged"_a = array_of(bridged).attr("view")("bool"), "offsets"_a = array_of(offsets),
      "table"_a = table_of(network::columns_of(network)),
      "summary"_a = summary_of(network::figures_of(measure(network))), "blur"_a = network.blur);
}

/// Without settings for the vesselness, the scan is a mask.
Network find_network(const Scan& scan, const std::optional<VesselnessSettings>& vessels,
                     const CenterlineSettings& settings, const Execution& execution) {
  return vessels ? centerlines(scan, *vessels, settings, execution)
                 : centerlines_of_mask(scan, settings, execution);
}

py::dict regions_of(const Network& network, const Scan& atlas, const Scan& scan,
                    std::optional<double> padding, std::optional<Box> region) {
  py::dict rows;
  const Scan searched =
      cropped(where_searched(atlas, scan, padding), region.value_or(scan.grid.box()));
  for (const auto& [label, measures] : measure_regions(network, searched)) {
    rows[py::int_(label)] = summary_of(network::figures_of(measures));
  }
  return rows;
}

std::string atlas_table(const Network& network, const py::array_t<int, py::array::c_style>& labels,
                        const std::map<int, double>& volumes, double unit) {
  const network::Labelling labelling{{labels.data(), labels.data() + labels.size()}, volumes};
  return network_io::region_table(measure_labelled(network, labelling), unit, std::nullopt);
}

/// For each column and figure, by its name in Python.
py::dict powers_of_length() {
  py::dict powers;
  Network with_roots;
  with_roots.roots.emplace_back();
  for (const network::Column& column : network::columns_of(with_roots)) {
    powers[column.name] = column.power;
  }
  for (const network::Figure& figure : network::figures_of({})) {
    powers[figure.name] = figure.power;
  }
  // In files these two are always in millimetres.
  powers["length_density"] = -2;
  powers["junction_density"] = -3;
  return powers;
}

/// The fields of orisco.Lumen.
py::dict trace_lumen(const Scan& scan, const VesselnessSettings& settings,
                     const std::vector<Vector3>& clicks, const Execution& execution) {
  using namespace py::literals;
  const Lumen lumen = [&] {
    const py::gil_scoped_release release;
    return trace(scan, settings, clicks, execution);
  }();
  std::vector<double> points;
  std::vector<double> walls;
  for (const Lumen::Section& section : lumen.sections) {
    points.insert(points.end(), {section.centre.x, section.centre.y, section.centre.z});
    for (int i = 0; i < Lumen::wall_points; ++i) {
      const Vector3 wall = section.centre + section.radii[i] * section.towards(i);
      walls.insert(walls.end(), {wall.x, wall.y, wall.z});
    }
  }
  return py::dict("points"_a = array_of(points, 3),
                  "walls"_a = array_of(walls).attr("reshape")(-1, Lumen::wall_points, 3),
                  "table"_a = table_of(tracing::columns_of(lumen)),
                  "summary"_a = summary_of(tracing::figures_of(lumen)),
                  "warnings"_a = lumen.warnings);
}

}  // namespace

void bind_network(py::module_& module) {
  py::class_<CenterlineSettings>(module, "CenterlineSettings")
      .def(py::init([](std::optional<double> threshold, double min_length,
                       std::optional<Box> region, std::optional<Scan> vessels,
                       std::optional<std::array<double, 3>> blur, std::vector<Vector3> roots) {
        return CenterlineSettings{threshold,          min_length, region,          {},
                                  std::move(vessels), blur,       std::move(roots)};
      }));
  py::class_<Network>(module, "Network")
      .def("fields", fields_of)
      .def("regions", regions_of)
      .def("packed", [](const Network& network) { return py::bytes(pack(network)); })
      .def_static("unpacked", unpack<Network>)
      .def("branch_table", network_io::branch_table, WithoutGil())
      .def("summary_json", py::overload_cast<const Network&, double>(network_io::summary_json))
      .def("atlas_table", atlas_table)
      .def("roots_are_near", [](const Network& network) {
        std::vector<bool> near;
        std::ranges::transform(network.roots, std::back_inserter(near), &Network::Root::is_near);
        return near;
      });
  py::class_<network_io::NetworkFormat>(module, "NetworkFormat")
      .def(py::init([](const std::string& name) { return network_io::format_for(name); }))
      .def("loss", &network_io::NetworkFormat::loss)
      .def("bytes_of", [](const network_io::NetworkFormat& format, const Network& network) {
        return py::bytes(format.bytes_of(network));
      });
  module.attr("powers_of_length") = powers_of_length();
  module.def("check_tracing", py::overload_cast<const CenterlineSettings&, const Grid&>(check));
  module.def("centerlines", find_network, WithoutGil());
  module.def("trace", trace_lumen);
  module.def("layers_of", layers_of);
}

}  // namespace orisco::python
