#include <algorithm>
#include <numbers>

#include <boost/pending/disjoint_sets.hpp>

#include "orisco/network/measure/summing.h"
#include "orisco/network/network.h"
#include "orisco/numeric/statistics.h"

namespace orisco {
namespace {

using std::numbers::pi;

/// Over chords of two steps, which the lattice's last ripples do not bend.
double mean_curvature_of(const std::vector<Network::Point>& points) {
  const std::size_t reach = points.size() < 5 ? 1 : 2;
  double turns = 0;
  double span = 0;
  for (std::size_t i = reach; i + reach < points.size(); ++i) {
    const Vector3 before = points[i].position - points[i - reach].position;
    const Vector3 after = points[i + reach].position - points[i].position;
    turns += std::atan2(length(cross(before, after)), dot(before, after));
    span += (length(before) + length(after)) / 2;
  }
  return span > 0 ? turns / span : 0;
}

}  // namespace

void network::add_step(BranchMeasures& sums, const Network::Point& from, const Network::Point& to) {
  const double step = length(to.position - from.position);
  const double in_gap = (from.bridged ? 0.5 : 0) + (to.bridged ? 0.5 : 0);
  const double measured = (1 - in_gap) * step;
  const double a = from.bridged ? to.radius : from.radius;
  const double b = to.bridged ? from.radius : to.radius;
  sums.length += step;
  sums.bridged_length += in_gap * step;
  sums.mean_radius += measured * (a + b) / 2;
  sums.volume += measured * pi * (a * a + a * b + b * b) / 3;
  sums.surface_area += in_gap < 1 ? pi * (a + b) * std::hypot(measured, a - b) : 0;
  sums.confidence += step * (from.confidence + to.confidence) / 2;
}

void network::derive_figures(NetworkMeasures& sums, const std::vector<double>& angles,
                             std::vector<float> distances) {
  if (sums.searched_volume > 0) {
    sums.length_density = sums.length / sums.searched_volume;
    sums.volume_fraction = sums.volume / sums.searched_volume;
    sums.junction_density = static_cast<double>(sums.junctions) / sums.searched_volume;
  }
  const auto mean = [](const auto& values) {
    double sum = 0;
    double count = 0;
    for (const double value : values) {
      sum += std::isnan(value) ? 0 : value;
      count += std::isnan(value) ? 0 : 1;
    }
    return count > 0 ? sum / count : NAN;
  };
  sums.mean_branching_angle = mean(angles);
  // With fewer points, chance would decide.
  constexpr std::size_t fewest_points = 20;
  const bool are_enough = distances.size() >= fewest_points;
  sums.mean_tissue_distance = are_enough ? mean(distances) : NAN;
  sums.far_tissue_distance = are_enough ? quantile(std::move(distances), 0.95) : NAN;
}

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
    network::add_step(result, points[i - 1], points[i]);
  }
  const bool is_all_gap = std::ranges::all_of(points, &Network::Point::bridged);
  result.min_radius = HUGE_VAL;
  for (const Network::Point& point : points) {
    if (is_all_gap || !point.bridged) {
      result.min_radius = std::min(result.min_radius, point.radius);
      result.max_radius = std::max(result.max_radius, point.radius);
    }
  }
  const double measured = is_all_gap ? 0 : result.length - result.bridged_length;
  const double mean =
      measured > 0 ? result.mean_radius / measured : (result.min_radius + result.max_radius) / 2;
  result.mean_radius = std::clamp(mean, result.min_radius, result.max_radius);
  result.confidence = result.length > 0 ? result.confidence / result.length : points[0].confidence;
  result.mean_curvature = mean_curvature_of(points);
  const double chord = length(points.back().position - points.front().position);
  result.tortuosity = chord > 0 ? std::max(result.length / chord, 1.0) : NAN;
  return result;
}

NetworkMeasures measure(const Network& network) {
  NetworkMeasures result;
  for (const Network::Branch& branch : network.branches) {
    network::add_lengths(result, measure(branch));
  }
  const auto count = [&](Network::NodeKind kind) {
    return std::ranges::count(network.nodes, kind, &Network::Node::kind);
  };
  result.junctions = count(Network::NodeKind::junction);
  result.free_ends = count(Network::NodeKind::free_end);
  result.border_ends = count(Network::NodeKind::border);
  result.parts = network.nodes.empty() ? 0 : std::ranges::max(parts_of(network)) + 1;
  result.branches = std::ssize(network.branches);
  result.loops = result.branches - std::ssize(network.nodes) + result.parts;
  result.searched_volume = network.searched_volume;
  std::vector<float> distances(network.tissue.size());
  std::ranges::transform(network.tissue, distances.begin(), [](const Network::TissuePoint& point) {
    return static_cast<float>(point.distance);
  });
  network::derive_figures(result, branching_angles(network), std::move(distances));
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
