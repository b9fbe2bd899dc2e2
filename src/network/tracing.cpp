#include "orisco/network/tracing.h"

#include "orisco/network/graph/centring.h"
#include "orisco/network/graph/nodes.h"
#include "orisco/network/graph/occlusions.h"
#include "orisco/network/graph/pruning.h"
#include "orisco/network/graph/rough_walls.h"
#include "orisco/network/graph/sheets.h"
#include "orisco/network/measure/radii.h"
#include "orisco/network/measure/tissue.h"
#include "orisco/network/skeleton/holes.h"
#include "orisco/network/skeleton/skeleton.h"

namespace orisco::network {
namespace {

/// The stages' shares of the progress.
constexpr double thinning_share = 0.5;
constexpr double shaping_share = 0.2;
constexpr double joining_share = 0.3;
/// That of them all, where the radii are measured too.
constexpr double lines_share = 0.7;

/// Takes a mask through the stages, and keeps their count of time and memory.
class Tracer {
 public:
  Tracer(const Findings& findings, const Execution& execution)
      : findings_(findings),
        evidence_(findings.evidence),
        lattice_(findings.scan.grid),
        execution_(execution),
        scheduler_(execution),
        held_(evidence_.bytes() + findings.mask.capacity() * sizeof(engine::Run) +
              engine::bytes_of(engine::planes_of(findings.scan.grid.box(), 0, 2))) {}

  void thin() {
    Runs solid;
    const std::size_t filling_bytes = findings_.mask.size() * filling_bytes_per_run;
    require_(filling_bytes);
    scheduler_.run_beside([&] { solid = without_cavities(findings_.mask); },
                          [&] {
                            searched_ = searched_voxels(findings_.scan, [&](std::size_t bytes) {
                              require_(filling_bytes + bytes);
                              scheduler_.advance(0);
                            });
                          });
    held_ += searched_.capacity() * sizeof(engine::Run);
    graph_ = skeleton_of(std::move(solid), lattice_, require_, scheduler_);
    for (const Graph::Edge& edge : graph_.edges) {
      held_ += bytes_per_sample * edge.path.size();
    }
    scheduler_.advance(thinning_share);
  }

  /// From voxels to the lines of vessels.
  void shape() {
    cut_tight_loops(graph_, lattice_, scheduler_);
    prune_spurs(graph_, border_);
    peel_sheets(graph_, evidence_, border_, scheduler_);
    cut_wall_tails(graph_);
    smooth_skeleton(graph_, scheduler_);
    centre(graph_, evidence_, lattice_, scheduler_);
    part_crossings(graph_);
    place_nodes(graph_, evidence_, lattice_, scheduler_);
    scheduler_.advance(shaping_share);
  }

  /// Closes gaps, and settles which junctions and parts there are.
  void join() {
    // The second round goes on from the ends that grew in the first.
    for (int round = 0; findings_.gaps && round < 2; ++round) {
      bridge_gaps(graph_, evidence_, lattice_, *findings_.gaps, scheduler_);
    }
    cut_tight_loops(graph_, lattice_, scheduler_);
    prune_spurs(graph_, border_);
    merge_junctions(graph_);
    drop_specks(graph_, border_);
    centre(graph_, evidence_, lattice_, scheduler_);
    place_nodes(graph_, evidence_, lattice_, scheduler_);

    if (findings_.shows_radii) {
      greys_ = greys_near(graph_, findings_.scan, require_, scheduler_);
      if (open_occlusions(graph_, *greys_, lattice_)) {
        drop_specks(graph_, border_);
      }
    }
    scheduler_.advance(joining_share);
  }

  Lines lines() && { return {std::move(graph_), std::move(searched_), std::move(greys_)}; }

 private:
  const Findings& findings_;
  const Evidence& evidence_;
  Lattice lattice_;
  const Execution& execution_;
  engine::Scheduler scheduler_;
  /// The memory that is held throughout. Each stage's own comes on top.
  std::size_t held_;
  RequireMemory require_ = [this](std::size_t more) {
    engine::require_memory(execution_, held_ + more);
  };
  Graph graph_;
  Runs searched_;
  std::optional<Bricks<float>> greys_;
  Border border_{lattice_, [this](const Index3& voxel) { return holds(searched_, voxel); }};
};

}  // namespace

Lines trace_lines(const Findings& findings, const Execution& execution) {
  Tracer tracer(findings, execution);
  tracer.thin();
  tracer.shape();
  tracer.join();
  return std::move(tracer).lines();
}

Network trace(const Findings& findings, const CenterlineSettings& settings,
              const Execution& execution) {
  const Grid& grid = findings.scan.grid;
  const Lattice lattice(grid);
  Lines lines = trace_lines(findings, engine::part_of(execution, 0, lines_share));
  engine::Scheduler scheduler(engine::part_of(execution, lines_share, 1));
  prune_shorter_than(lines.graph, settings.min_length / lattice.unit);

  OpticsSample sample(lattice, settings.blur);
  if (lines.greys) {
    sample.add(lines.graph, *lines.greys, findings.evidence, {}, grid.box());
  }
  const std::optional<FittedOptics> optics = sample.fit(scheduler);
  if (optics) {
    fit_radii(lines.graph, lines.greys.value(), findings.evidence, lattice, *optics, scheduler);
  }
  measure_confidence(lines.graph, findings.evidence, lattice, scheduler);

  const Border border{lattice, [&](const Index3& voxel) { return holds(lines.searched, voxel); }};
  const std::ptrdiff_t voxels = count_within(grid.box(), lines.searched);
  const Surveyed surveyed{voxels, tissue_places(findings.scan, grid.box(), voxels), optics};
  Network network = finished_network(lines.graph, grid, border, surveyed, settings, scheduler);
  scheduler.finish();
  return network;
}

Network finished_network(const Graph& graph, const Grid& grid, const Border& border,
                         const Surveyed& surveyed, const CenterlineSettings& settings,
                         engine::Scheduler& scheduler) {
  Network network = network_of(graph, grid, border);
  network.blur = surveyed.optics ? std::optional(surveyed.optics->spread) : std::nullopt;
  network.searched_volume = static_cast<double>(surveyed.voxels) * engine::voxel_volume(grid);
  network.tissue = measure_tissue(surveyed.tissue, graph, grid, scheduler);
  grow_trees(network, settings.roots);
  return network;
}

}  // namespace orisco::network
