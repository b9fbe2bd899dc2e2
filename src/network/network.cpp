#include "orisco/network/network.h"

#include <algorithm>
#include <numbers>

#include <boost/pending/disjoint_sets.hpp>

namespace orisco {

const char* name_of(Network::NodeKind kind) {
  constexpr std::array names{"junction", "free", "border", "ring"};
  return names.at(static_cast<std::size_t>(kind));
}

BranchMeasures measure(const Network::Branch& branch) {
  const std::vector<Network::Point>& points = branch.points;
  BranchMeasures result;
  if (points.empty()) {
    return result;
  }
  for (std::size_t i = 1; i < points.size(); ++i) {
    const double step = length(points[i].position - points[i - 1].position);
    const double a = points[i - 1].radius;
    const double b = points[i].radius;
    result.length += step;
    result.mean_radius += step * (a + b) / 2;
    result.volume += step * std::numbers::pi * (a * a + a * b + b * b) / 3;
    result.bridged_length +=
        ((points[i - 1].bridged ? 0.5 : 0) + (points[i].bridged ? 0.5 : 0)) * step;
  }
  const auto [least, most] = std::ranges::minmax(points, {}, &Network::Point::radius);
  result.min_radius = least.radius;
  result.max_radius = most.radius;
  const double mean = result.length > 0 ? result.mean_radius / result.length : 0;
  result.mean_radius = std::clamp(mean, least.radius, most.radius);
  const double chord = length(points.back().position - points.front().position);
  result.tortuosity = chord > 0 ? std::max(result.length / chord, 1.0) : NAN;
  return result;
}

NetworkMeasures measure(const Network& network) {
  NetworkMeasures result;
  for (const Network::Branch& branch : network.branches) {
    const BranchMeasures measures = measure(branch);
    result.length += measures.length;
    result.volume += measures.volume;
  }
  if (network.searched_volume > 0) {
    result.length_density = result.length / network.searched_volume;
    result.volume_fraction = result.volume / network.searched_volume;
  }
  const auto count = [&](Network::NodeKind kind) {
    return std::ranges::count(network.nodes, kind, &Network::Node::kind);
  };
  result.junctions = count(Network::NodeKind::junction);
  result.free_ends = count(Network::NodeKind::free_end);
  result.border_ends = count(Network::NodeKind::border);
  result.parts = network.nodes.empty() ? 0 : std::ranges::max(parts_of(network)) + 1;
  result.loops = std::ssize(network.branches) - std::ssize(network.nodes) + result.parts;
  return result;
}

std::vector<int> parts_of(const Network& network) {
  const std::size_t count = network.nodes.size();
  boost::disjoint_sets_with_storage<> sets(count);
  for (const Network::Branch& branch : network.branches) {
    sets.union_set<std::size_t>(branch.from, branch.to);
  }
  std::vector<int> parts(count, -1);
  int next = 0;
  for (std::size_t node = 0; node < count; ++node) {
    int& of_root = parts[sets.find_set(node)];
    of_root = of_root < 0 ? next++ : of_root;
    parts[node] = of_root;
  }
  return parts;
}

}  // namespace orisco
