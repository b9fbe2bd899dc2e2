#include "network_io/tables.h"

#include <boost/algorithm/string/join.hpp>
#include <nlohmann/json.hpp>

#include "base/units.h"
#include "orisco/network/measure/columns.h"
#include "orisco/numeric/require.h"
#include "orisco/trace/columns.h"

namespace orisco::network_io {
namespace {

/// Empty for NaN.
std::string cell(double value, bool is_whole) {
  if (std::isnan(value)) {
    return "";
  }
  return is_whole ? std::to_string(std::llround(value)) : exact_text(static_cast<float>(value));
}

std::string json_of(const std::vector<network::Figure>& figures, double unit) {
  nlohmann::ordered_json json;
  for (const network::Figure& figure : figures) {
    auto& value = json[figure.name_in(unit_name(unit))] = figure.value_in(unit, figure.value);
    if (figure.is_whole) {
      value = std::llround(figure.value);
    }
  }
  return json.dump(2) + '\n';
}

}  // namespace

std::string branch_table(const Network& network, double unit) {
  const std::vector<network::Column> columns = network::columns_of(network);
  const auto line = [&](const std::string& first, const std::string& middle, const auto& cell_of) {
    std::string cells = first;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      cells += (i == network::first_columns ? ',' + middle + ',' : ",") + cell_of(columns[i]);
    }
    return cells + '\n';
  };
  std::string table =
      line("branch,from_node,to_node", "from_kind,to_kind,part",
           [&](const network::Column& column) { return column.name_in(unit_name(unit)); });
  const std::vector<int> parts = parts_of(network);
  for (std::size_t i = 0; i < network.branches.size(); ++i) {
    const Network::Branch& branch = network.branches[i];
    table += line(text(i, ',', branch.from, ',', branch.to),
                  text(name_of(network.nodes[branch.from].kind), ',',
                       name_of(network.nodes[branch.to].kind), ',', parts[branch.from]),
                  [&](const network::Column& column) {
                    return cell(column.value_in(unit, column.values[i]), column.is_whole);
                  });
  }
  return table;
}

std::string summary_json(const Network& network, double unit) {
  return json_of(network::figures_of(measure(network)), unit);
}

std::string summary_json(const Lumen& lumen, double unit) {
  return json_of(tracing::figures_of(lumen), unit);
}

std::string section_table(const Lumen& lumen, double unit) {
  std::vector<std::string> lines(lumen.sections.size() + 1);
  for (const network::Column& column : tracing::columns_of(lumen)) {
    const char* comma = lines[0].empty() ? "" : ",";
    lines[0] += text(comma, column.name_in(unit_name(unit)));
    for (std::size_t i = 0; i < column.values.size(); ++i) {
      lines[i + 1] += text(comma, cell(column.value_in(unit, column.values[i]), column.is_whole));
    }
  }
  return text(boost::join(lines, "\n"), '\n');
}

std::string region_table(const std::map<int, NetworkMeasures>& regions, double unit,
                         std::optional<double> layer) {
  const std::string name = unit_name(unit);
  std::string table = "label";
  for (const network::Figure& figure : network::figures_of({})) {
    table += ',' + figure.name_in(name);
  }
  table += layer ? text(",from_depth_", name, ",to_depth_", name, '\n') : "\n";
  for (const auto& [label, measures] : regions) {
    table += std::to_string(label);
    for (const network::Figure& figure : network::figures_of(measures)) {
      table += ',' + cell(figure.value_in(unit, figure.value), figure.is_whole);
    }
    for (int side = 0; layer && side < 2; ++side) {
      table += ',' + cell((label + side) * *layer / unit, false);
    }
    table += '\n';
  }
  return table;
}

}  // namespace orisco::network_io
