#include "network_io/tables.h"

#include <nlohmann/json.hpp>

#include "base/units.h"
#include "orisco/network/columns.h"
#include "orisco/numeric/require.h"

namespace orisco::network_io {

std::string branch_table(const Network& network, double unit) {
  std::string table = "branch,from_node,to_node";
  for (const network::Column& column : network::columns) {
    table += ',' + column.name_in(unit_name(unit));
  }
  table += ",from_kind,to_kind,part\n";
  const std::vector<int> parts = parts_of(network);
  for (std::size_t i = 0; i < network.branches.size(); ++i) {
    const Network::Branch& branch = network.branches[i];
    const BranchMeasures measures = measure(branch);
    table += text(i, ',', branch.from, ',', branch.to);
    for (const network::Column& column : network::columns) {
      const double value = measures.*column.member / std::pow(unit, column.power);
      table += std::isnan(value) ? "," : ',' + exact_text(static_cast<float>(value));
    }
    table += text(',', name_of(network.nodes[branch.from].kind), ',',
                  name_of(network.nodes[branch.to].kind), ',', parts[branch.from], '\n');
  }
  return table;
}

std::string summary_json(const Network& network, double unit) {
  const NetworkMeasures whole = measure(network);
  const std::string name = unit_name(unit);
  const double cube = unit * unit * unit;
  const nlohmann::ordered_json json{
      {"total_length_" + name, whole.length / unit},
      {"length_density_mm_per_mm3", whole.length_density},
      {"volume_fraction", whole.volume_fraction},
      {"vessel_volume_" + name + '3', whole.volume / cube},
      {"searched_volume_" + name + '3', network.searched_volume / cube},
      {"branches", network.branches.size()},
      {"junctions", whole.junctions},
      {"free_ends", whole.free_ends},
      {"border_ends", whole.border_ends},
      {"loops", whole.loops},
      {"parts", whole.parts}};
  return json.dump(2) + '\n';
}

}  // namespace orisco::network_io
