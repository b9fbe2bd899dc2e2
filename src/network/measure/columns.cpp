#include "orisco/network/measure/columns.h"

#include <algorithm>
#include <functional>

namespace orisco::network {

std::string Quantity::name_in(const std::string& unit_of_length) const {
  if (unit != nullptr || power == 0) {
    return name + (unit != nullptr ? std::string("_") + unit : "");
  }
  return name + std::string(power < 0 ? "_per_" : "_") + unit_of_length +
         (std::abs(power) == 1 ? "" : std::to_string(std::abs(power)));
}

double Quantity::value_in(double unit_of_length, double value) const {
  return value / std::pow(unit_of_length, power);
}

std::vector<Column> columns_of(const Network& network) {
  std::vector<BranchMeasures> rows;
  std::ranges::transform(network.branches, std::back_inserter(rows),
                         [](const Network::Branch& branch) { return measure(branch); });
  const auto measured = [&](Quantity quantity, double BranchMeasures::*member) {
    Column column{quantity, std::vector<double>(rows.size())};
    std::ranges::transform(rows, column.values.begin(), member);
    return column;
  };
  std::vector<Column> columns{measured({"length", 1}, &BranchMeasures::length),
                              measured({"mean_radius", 1}, &BranchMeasures::mean_radius),
                              measured({"min_radius", 1}, &BranchMeasures::min_radius),
                              measured({"max_radius", 1}, &BranchMeasures::max_radius),
                              measured({"volume", 3}, &BranchMeasures::volume),
                              measured({"tortuosity"}, &BranchMeasures::tortuosity),
                              measured({"bridged_length", 1}, &BranchMeasures::bridged_length),
                              measured({"surface_area", 2}, &BranchMeasures::surface_area),
                              measured({"mean_curvature", -1}, &BranchMeasures::mean_curvature),
                              {{"branching_angle", 0, "deg"}, branching_angles(network)},
                              measured({"confidence"}, &BranchMeasures::confidence)};
  const auto inherited = [&](Quantity quantity, const auto& value_of) {
    Column& column = columns.emplace_back(Column{quantity, {}, quantity.power == 0});
    for (const Network::Branch& branch : network.branches) {
      column.values.push_back(branch.lineage ? 1.0 * std::invoke(value_of, *branch.lineage) : NAN);
    }
  };
  if (!network.roots.empty()) {
    using Lineage = Network::Lineage;
    inherited({"tree"}, &Lineage::tree);
    inherited({"parent"},
              [](const Lineage& lineage) { return lineage.parent ? 1.0 * *lineage.parent : NAN; });
    inherited({"generation"}, &Lineage::generation);
    inherited({"root_distance", 1}, &Lineage::root_distance);
  }
  return columns;
}

std::vector<Figure> figures_of(const NetworkMeasures& measures) {
  const auto count = [](const char* name, std::ptrdiff_t value) {
    return Figure{{name}, static_cast<double>(value), true};
  };
  return {{{"total_length", 1}, measures.length},
          {{"length_density", 0, "mm_per_mm3"}, measures.length_density},
          {{"volume_fraction"}, measures.volume_fraction},
          {{"vessel_volume", 3}, measures.volume},
          {{"searched_volume", 3}, measures.searched_volume},
          count("branches", measures.branches),
          count("junctions", measures.junctions),
          count("free_ends", measures.free_ends),
          count("border_ends", measures.border_ends),
          count("loops", measures.loops),
          count("parts", measures.parts),
          {{"surface_area", 2}, measures.surface_area},
          {{"bridged_length", 1}, measures.bridged_length},
          {{"junction_density", 0, "per_mm3"}, measures.junction_density},
          {{"mean_branching_angle", 0, "deg"}, measures.mean_branching_angle},
          {{"mean_tissue_distance", 1}, measures.mean_tissue_distance},
          {{"far_tissue_distance", 1}, measures.far_tissue_distance}};
}

}  // namespace orisco::network
