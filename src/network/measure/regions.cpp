#include "orisco/network/regions.h"

#include <span>

#include <boost/pending/disjoint_sets.hpp>

#include "orisco/engine/lattice.h"
#include "orisco/engine/volume.h"
#include "orisco/network/measure/labelling.h"
#include "orisco/network/measure/summing.h"
#include "orisco/numeric/require.h"

namespace orisco {
namespace {

/// Voxels are read as floats, which beyond this hold only some whole numbers.
constexpr float largest_label = 1U << 24U;
constexpr int unsearched = -1;

int label_of(float value) {
  if (!std::isfinite(value)) {
    return unsearched;
  }
  require(value >= 0 && value == std::floor(value),
          "an atlas holds whole labels from 0, but this one holds ", value);
  require(value < largest_label, "the atlas has labels from ", exact_text(largest_label),
          " up, which cannot be told apart; number them anew");
  return static_cast<int>(value);
}

/// A line may graze what was not searched. There it keeps the label that it had, or else gets.
void fill_unsearched(std::span<int> labels) {
  const auto known = std::ranges::find_if(labels, [](int label) { return label != unsearched; });
  int last = known == labels.end() ? 0 : *known;
  for (int& label : labels) {
    label = last = label == unsearched ? last : label;
  }
}

/// The pieces of branches within one label, as a graph.
struct Pieces {
  /// Ends at a label's border have no node.
  void add(std::optional<int> from, std::optional<int> to) {
    edges.push_back({vertex(from), vertex(to)});
  }

  std::size_t vertex(std::optional<int> node) {
    const std::size_t found = node ? of_nodes.emplace(*node, vertices).first->second : vertices;
    vertices += found == vertices ? 1 : 0;
    return found;
  }

  void count(NetworkMeasures& region) const {
    boost::disjoint_sets_with_storage<> parts(vertices);
    for (const auto& [from, to] : edges) {
      region.loops += parts.find_set(from) == parts.find_set(to) ? 1 : 0;
      parts.union_set(from, to);
    }
    region.branches = std::ssize(edges);
    region.parts = static_cast<std::ptrdiff_t>(vertices) - region.branches + region.loops;
  }

  std::vector<std::array<std::size_t, 2>> edges;
  std::map<int, std::size_t> of_nodes;
  std::size_t vertices = 0;
  std::vector<double> angles;
  std::vector<float> distances;
};

/// Adds each piece of a branch to its label. Those of its steps follow the one at `start`.
void cut_at_borders(const Network::Branch& branch, const std::vector<int>& labels,
                    std::size_t start, std::map<int, NetworkMeasures>& regions,
                    std::map<int, Pieces>& pieces) {
  const std::size_t steps = branch.points.size() - 1;
  for (std::size_t begin = 1, end = 1; begin <= steps; begin = end) {
    const int label = labels[start + begin];
    BranchMeasures piece;
    for (; end <= steps && labels[start + end] == label; ++end) {
      network::add_step(piece, branch.points[end - 1], branch.points[end]);
    }
    network::add_lengths(regions[label], piece);
    pieces[label].add(begin == 1 ? std::optional(branch.from) : std::nullopt,
                      end > steps ? std::optional(branch.to) : std::nullopt);
  }
}

}  // namespace

std::vector<Vector3> network::places_to_label(const Network& network) {
  std::vector<Vector3> places;
  std::ranges::transform(network.tissue, std::back_inserter(places),
                         &Network::TissuePoint::position);
  for (const Network::Branch& branch : network.branches) {
    places.push_back(branch.points.front().position);
    for (std::size_t i = 1; i < branch.points.size(); ++i) {
      places.push_back(0.5 * (branch.points[i - 1].position + branch.points[i].position));
    }
    places.push_back(branch.points.back().position);
  }
  return places;
}

network::Labelling network::read_labels(const Scan& atlas, const std::vector<Vector3>& places) {
  const engine::Lattice lattice(atlas.grid);
  std::vector<std::vector<std::pair<Index3, std::size_t>>> by_plane(atlas.grid.size[2]);
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Index3 voxel =
        lattice.nearest(lattice.clamped(lattice.from_physical(places[i], atlas.grid)));
    by_plane[voxel[2]].emplace_back(voxel, i);
  }
  Labelling found{std::vector<int>(places.size()), {}};
  engine::for_each_plane(atlas, [&](View<const float> plane) {
    for (const float* begin = plane.begin(); begin != plane.end();) {
      const float* end =
          std::find_if(begin + 1, plane.end(), [&](float value) { return value != *begin; });
      if (const int label = label_of(*begin); label != unsearched) {
        found.volumes[label] += static_cast<double>(end - begin) * engine::voxel_volume(atlas.grid);
      }
      begin = end;
    }
    for (const auto& [voxel, index] : by_plane[plane.box.begin[2]]) {
      found.labels[index] = label_of(plane(voxel[0], voxel[1], voxel[2]));
    }
  });
  return found;
}

std::map<int, NetworkMeasures> measure_regions(const Network& network, const Scan& atlas) {
  return measure_labelled(network, network::read_labels(atlas, network::places_to_label(network)));
}

std::map<int, NetworkMeasures> network::measure_labelled(const Network& network,
                                                         Labelling labelling) {
  std::vector<int>& labels = labelling.labels;
  std::map<int, NetworkMeasures> regions;
  for (const auto& [label, volume] : labelling.volumes) {
    regions[label].searched_volume = volume;
  }
  std::map<int, Pieces> pieces;
  std::vector<int> node_labels(network.nodes.size());
  std::size_t start = network.tissue.size();
  for (const Network::Branch& branch : network.branches) {
    const std::span own = std::span(labels).subspan(start, branch.points.size() + 1);
    fill_unsearched(own);
    node_labels[branch.from] = own.front();
    node_labels[branch.to] = own.back();
    cut_at_borders(branch, labels, start, regions, pieces);
    start += own.size();
  }
  for (std::size_t node = 0; node < network.nodes.size(); ++node) {
    NetworkMeasures& region = regions[node_labels[node]];
    const Network::NodeKind kind = network.nodes[node].kind;
    region.junctions += kind == Network::NodeKind::junction ? 1 : 0;
    region.free_ends += kind == Network::NodeKind::free_end ? 1 : 0;
    region.border_ends += kind == Network::NodeKind::border ? 1 : 0;
  }
  for (const auto& [angle, node] : network::branchings_of(network)) {
    pieces[node_labels[node]].angles.push_back(angle);
  }
  for (std::size_t i = 0; i < network.tissue.size(); ++i) {
    pieces[labels[i]].distances.push_back(static_cast<float>(network.tissue[i].distance));
  }
  for (auto& [label, region] : regions) {
    pieces[label].count(region);
    network::derive_figures(region, pieces[label].angles, std::move(pieces[label].distances));
  }
  return regions;
}

Scan layers_of(const Grid& grid, double thickness, int axis) {
  const double step = grid.spacing.at(axis);
  require(thickness >= step * (1 - 1e-6) && std::isfinite(thickness),
          "a layer must be at least one slice thick, which is ", step, ", not ", thickness);
  return {
      grid, [axis, slices = thickness / step](View<float> view) {
        engine::for_each_voxel(view.box, [&](int x, int y, int z) {
          view(x, y, z) = static_cast<float>(std::floor((Index3{x, y, z}[axis] + 0.5) / slices));
        });
      }};
}

Scan where_searched(const Scan& atlas, const Scan& scan, std::optional<double> padding) {
  check_same_grid(scan.grid, atlas.grid, "the atlas");
  const auto takes_part = [read = scan.read,
                           flat = static_cast<float>(padding.value_or(NAN))](View<float> view) {
    read(view);
    std::ranges::transform(view, view.begin(), [=](float value) {
      return std::isfinite(value) && value != flat ? 1.0F : 0.0F;
    });
  };
  return masked(atlas, {atlas.grid, takes_part});
}

}  // namespace orisco
