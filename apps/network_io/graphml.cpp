#include "network_io/graphml.h"

#include <algorithm>

#include "orisco/network/measure/columns.h"
#include "orisco/numeric/require.h"

namespace orisco::network_io {

// No name or value here needs escaping. A tree of elements would take many times the text's memory.
std::string graphml_of(const Network& network) {
  constexpr std::array axes{"x", "y", "z"};
  std::string xml =
      "<?xml version=\"1.0\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
  const auto declare = [&](const std::string& name, const char* owner, const char* type) {
    xml += text(" <key id=\"", name, "\" for=\"", owner, "\" attr.name=\"", name, "\" attr.type=\"",
                type, "\" />\n");
  };
  const auto add_data = [&](const std::string& key, const std::string& value) {
    xml.append("   <data key=\"").append(key).append("\">").append(value).append("</data>\n");
  };
  declare("space", "graph", "string");
  declare("unit", "graph", "string");
  declare("kind", "node", "string");
  std::ranges::for_each(axes, [&](const char* axis) { declare(axis, "node", "double"); });
  const std::vector<network::Column> columns = network::columns_of(network);
  for (const network::Column& column : columns) {
    declare(column.name_in("mm"), "edge", column.is_whole ? "long" : "double");
  }
  // The length once more, under the name that graph tools look for.
  const network::Column& length = columns.front();
  declare(length.name, "edge", "double");

  xml += " <graph edgedefault=\"undirected\">\n";
  add_data("space", "LPS");
  add_data("unit", "mm");
  for (std::size_t i = 0; i < network.nodes.size(); ++i) {
    xml += text("  <node id=\"", i, "\">\n");
    add_data("kind", name_of(network.nodes[i].kind));
    for (int axis = 0; axis < 3; ++axis) {
      add_data(axes[axis], exact_text(network.nodes[i].position[axis]));
    }
    xml += "  </node>\n";
  }
  for (std::size_t i = 0; i < network.branches.size(); ++i) {
    const Network::Branch& branch = network.branches[i];
    xml +=
        text("  <edge id=\"", i, "\" source=\"", branch.from, "\" target=\"", branch.to, "\">\n");
    for (const network::Column& column : columns) {
      if (const double value = column.values[i]; !std::isnan(value)) {
        add_data(column.name_in("mm"),
                 column.is_whole ? std::to_string(std::llround(value)) : exact_text(value));
      }
    }
    add_data(length.name, exact_text(length.values[i]));
    xml += "  </edge>\n";
  }
  xml += " </graph>\n</graphml>\n";
  return xml;
}

}  // namespace orisco::network_io
