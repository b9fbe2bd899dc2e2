#include "network_io/graphml.h"

#include <algorithm>

#include <pugixml.hpp>

#include "orisco/network/measure/columns.h"
#include "orisco/numeric/require.h"

namespace orisco::network_io {
namespace {

using Attributes = std::initializer_list<std::pair<const char*, std::string>>;

pugi::xml_node add_element(pugi::xml_node parent, const char* name, Attributes attributes) {
  pugi::xml_node element = parent.append_child(name);
  for (const auto& [key, value] : attributes) {
    element.append_attribute(key) = value.c_str();
  }
  return element;
}

void add_data(pugi::xml_node parent, const std::string& key, const std::string& value) {
  add_element(parent, "data", {{"key", key}}).text() = value.c_str();
}

}  // namespace

std::string graphml_of(const Network& network) {
  constexpr std::array axes{"x", "y", "z"};
  pugi::xml_document document;
  const pugi::xml_node root =
      add_element(document, "graphml", {{"xmlns", "http://graphml.graphdrawing.org/xmlns"}});
  const auto declare = [&](const std::string& name, const char* owner, const char* type) {
    add_element(root, "key",
                {{"id", name}, {"for", owner}, {"attr.name", name}, {"attr.type", type}});
  };
  declare("space", "graph", "string");
  declare("unit", "graph", "string");
  declare("kind", "node", "string");
  std::ranges::for_each(axes, [&](const char* axis) { declare(axis, "node", "double"); });
  const std::vector<network::Column> columns = network::columns_of(network);
  for (const network::Column& column : columns) {
    declare(column.name_in("mm"), "edge", column.is_whole ? "long" : "double");
  }

  const pugi::xml_node graph = add_element(root, "graph", {{"edgedefault", "undirected"}});
  add_data(graph, "space", "LPS");
  add_data(graph, "unit", "mm");
  for (std::size_t i = 0; i < network.nodes.size(); ++i) {
    const pugi::xml_node node = add_element(graph, "node", {{"id", std::to_string(i)}});
    add_data(node, "kind", name_of(network.nodes[i].kind));
    for (int axis = 0; axis < 3; ++axis) {
      add_data(node, axes[axis], exact_text(network.nodes[i].position[axis]));
    }
  }
  for (std::size_t i = 0; i < network.branches.size(); ++i) {
    const Network::Branch& branch = network.branches[i];
    const pugi::xml_node edge = add_element(graph, "edge",
                                            {{"id", std::to_string(i)},
                                             {"source", std::to_string(branch.from)},
                                             {"target", std::to_string(branch.to)}});
    for (const network::Column& column : columns) {
      if (const double value = column.values[i]; !std::isnan(value)) {
        add_data(edge, column.name_in("mm"),
                 column.is_whole ? std::to_string(std::llround(value)) : exact_text(value));
      }
    }
  }
  std::ostringstream stream;
  document.save(stream, " ");
  return std::move(stream).str();
}

}  // namespace orisco::network_io
