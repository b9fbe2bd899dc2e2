#include "network_io/polylines.h"

#include <algorithm>
#include <bit>
#include <cstdint>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include "orisco/network/measure/columns.h"
#include "orisco/numeric/require.h"

namespace orisco::network_io {
namespace {

static_assert(std::endian::native == std::endian::little);

void append_base64(std::string& xml, std::string_view bytes) {
  namespace iterators = boost::archive::iterators;
  using Letters = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  const std::size_t start = xml.size();
  xml.append((bytes.size() + 2) / 3 * 4, '=');
  std::copy(Letters(bytes.data()), Letters(bytes.data() + bytes.size()), &xml[start]);
}

/// As VTK has it: the count of the bytes, and then those.
template <typename T>
void append_array(std::string& xml, const std::string& name, const std::vector<T>& values,
                  int components = 1) {
  const char* integer = std::is_signed_v<T> ? "Int" : "UInt";
  xml += text("<DataArray type=\"", std::is_floating_point_v<T> ? "Float" : integer, 8 * sizeof(T),
              "\" Name=\"", name, "\" NumberOfComponents=\"", components, R"(" format="binary">)");
  const std::uint64_t count = values.size() * sizeof(T);
  std::string bytes(reinterpret_cast<const char*>(&count), sizeof count);
  append_base64(xml, bytes.append(reinterpret_cast<const char*>(values.data()), count));
  xml += "</DataArray>\n";
}

/// Lines share the point of a node, which has the radius of the widest there.
struct Polylines {
  explicit Polylines(const Network& network) : of_nodes(network.nodes.size(), -1) {
    for (const Network::Branch& branch : network.branches) {
      connectivity.push_back(share(branch.from, branch.points.front()));
      std::for_each(branch.points.begin() + 1, branch.points.end() - 1,
                    [&](const Network::Point& point) { connectivity.push_back(add(point)); });
      connectivity.push_back(share(branch.to, branch.points.back()));
      offsets.push_back(std::ssize(connectivity));
      from_nodes.push_back(branch.from);
      to_nodes.push_back(branch.to);
    }
  }

  std::int64_t add(const Network::Point& point) {
    positions.insert(positions.end(), {point.position.x, point.position.y, point.position.z});
    radii.push_back(static_cast<float>(point.radius));
    bridged.push_back(point.bridged ? 1 : 0);
    return std::ssize(radii) - 1;
  }

  std::int64_t share(int node, const Network::Point& point) {
    std::int64_t& id = of_nodes[node];
    id = id < 0 ? add(point) : id;
    radii[id] = std::max(radii[id], static_cast<float>(point.radius));
    bridged[id] = point.bridged ? bridged[id] : 0;
    return id;
  }

  std::vector<std::int64_t> of_nodes;
  /// Floats would not do for a fine scan far from the origin.
  std::vector<double> positions;
  std::vector<float> radii;
  std::vector<std::uint8_t> bridged;
  std::vector<std::int64_t> connectivity;
  std::vector<std::int64_t> offsets;
  std::vector<std::int32_t> from_nodes;
  std::vector<std::int32_t> to_nodes;
};

}  // namespace

std::string vtp_of(const Network& network) {
  const Polylines lines(network);
  // The text "LPS" is given by its letters' codes.
  std::string xml = text(R"(<?xml version="1.0"?>
<VTKFile type="PolyData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<PolyData>
<FieldData>
<Array type="String" Name="SPACE" NumberOfTuples="1" format="ascii">76 80 83 0</Array>
</FieldData>
<Piece NumberOfPoints=")",
                         lines.radii.size(), "\" NumberOfLines=\"", lines.offsets.size(), "\">\n");
  xml += "<PointData Scalars=\"Radius\">\n";
  append_array(xml, "Radius", lines.radii);
  append_array(xml, "Bridged", lines.bridged);
  xml += "</PointData>\n<CellData>\n";
  append_array(xml, "from_node", lines.from_nodes);
  append_array(xml, "to_node", lines.to_nodes);
  for (const network::Column& column : network::columns_of(network)) {
    append_array(xml, column.name_in("mm"), column.values);
  }
  xml += "</CellData>\n<Points>\n";
  append_array(xml, "Points", lines.positions, 3);
  xml += "</Points>\n<Lines>\n";
  append_array(xml, "connectivity", lines.connectivity);
  append_array(xml, "offsets", lines.offsets);
  xml += "</Lines>\n</Piece>\n</PolyData>\n</VTKFile>\n";
  return xml;
}

}  // namespace orisco::network_io
