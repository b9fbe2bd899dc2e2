#include "orisco/network/tracing.h"

#include "orisco/network/bridging.h"
#include "orisco/network/centring.h"
#include "orisco/network/nodes.h"
#include "orisco/network/profile.h"
#include "orisco/network/pruning.h"
#include "orisco/network/radii.h"
#include "orisco/network/sheets.h"
#include "orisco/network/thinning.h"

namespace orisco::network {
namespace {

/// What each sample of a skeleton takes at most, with its share of edges, ends and indices.
constexpr std::size_t bytes_per_sample = 400;

/// Counts the memory that is held throughout, and checks each stage's own on top of it.
struct Budget {
  void require(std::size_t more) const { engine::require_memory(execution, held + more); }

  const Execution& execution;
  std::size_t held;
};

Graph skeleton_of(const Runs& mask, const Lattice& lattice, Budget& budget,
                  engine::Scheduler& scheduler) {
  budget.require(Solid::bytes(mask, lattice.size));
  std::vector<Index3> voxels;
  std::vector<double> radii;
  {
    const Solid solid(mask, lattice, scheduler);
    voxels = thin(solid, lattice);
    std::ranges::transform(voxels, std::back_inserter(radii),
                           [&](const Index3& voxel) { return solid.depth[voxel]; });
  }
  budget.held += bytes_per_sample * voxels.size();
  budget.require(0);
  return graph_of(voxels, radii, lattice);
}

/// The scan's values near some samples, and how many voxels of all of it take part.
struct Greys {
  Bricks<float> values;
  std::ptrdiff_t finite = 0;
};

/// Near all samples, or only near the ends of the paths.
Greys read_greys(const Scan& scan, const Graph& graph, bool all, const Lattice& lattice,
                 const Budget& budget) {
  constexpr int side = Bricks<float>::side;
  BrickSet wanted(lattice.size);
  for (const Graph::Edge& edge : graph.edges) {
    for (std::size_t i = 0; i < edge.path.size(); i += all ? 1 : edge.path.size() - 1) {
      const Sample& sample = edge.path[i];
      const Vector3 reach = Profile::reach(sample, lattice) * Vector3{1, 1, 1};
      wanted.add({lattice.nearest(sample.position - reach),
                  lattice.nearest(sample.position + reach) + Index3{1, 1, 1}});
    }
  }
  budget.require(Bricks<float>::bytes(lattice.size, wanted.count()));
  Greys greys{Bricks<float>(lattice.size)};
  engine::for_each_plane(scan, [&](View<const float> plane) {
    greys.finite += std::ranges::count_if(plane, [](float value) { return std::isfinite(value); });
    engine::for_each_row(plane.box, [&](int y, int z) {
      for (int x = 0; x < plane.box.end[0]; x += side) {
        if (wanted.contains({x, y, z})) {
          std::copy_n(&plane(x, y, z), std::min(side, plane.box.end[0] - x),
                      &greys.values.hold({x, y, z}));
        }
      }
    });
  });
  return greys;
}

}  // namespace

Network trace(const Findings& findings, double min_length, const Execution& execution) {
  const Grid& grid = findings.scan.grid;
  const Evidence& evidence = findings.evidence;
  const Lattice lattice(grid);
  engine::Scheduler scheduler(execution);
  Budget budget{execution, evidence.bytes() + findings.mask.capacity() * sizeof(engine::Run) +
                               engine::bytes_of(engine::planes_of(grid.box(), 0, 2))};

  Graph graph = skeleton_of(findings.mask, lattice, budget, scheduler);
  cut_tight_loops(graph, lattice);
  prune_spurs(graph, lattice);
  peel_sheets(graph, evidence, lattice);
  smooth_skeleton(graph);
  centre(graph, evidence, lattice, scheduler);
  part_crossings(graph);
  place_nodes(graph, evidence, lattice);
  // The second round goes on from the ends that grew in the first.
  for (int round = 0; findings.has_faint_evidence && round < 2; ++round) {
    bridge_gaps(graph, evidence, lattice, scheduler);
  }
  cut_tight_loops(graph, lattice);
  prune_spurs(graph, lattice);
  merge_junctions(graph);
  drop_specks(graph, lattice);
  centre(graph, evidence, lattice, scheduler);
  place_nodes(graph, evidence, lattice);
  prune_shorter_than(graph, min_length / lattice.unit);

  const Greys greys = read_greys(findings.scan, graph, findings.shows_radii, lattice, budget);
  if (findings.shows_radii) {
    fit_radii(graph, greys.values, evidence, lattice, scheduler);
  }
  Network network = network_of(
      graph, grid, [&](const Index3& voxel) { return std::isfinite(greys.values[voxel]); });
  network.searched_volume = static_cast<double>(greys.finite) * engine::voxel_volume(grid);
  scheduler.finish();
  return network;
}

}  // namespace orisco::network
