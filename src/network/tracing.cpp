#include "orisco/network/tracing.h"

#include "orisco/network/graph/centring.h"
#include "orisco/network/graph/nodes.h"
#include "orisco/network/graph/occlusions.h"
#include "orisco/network/graph/pruning.h"
#include "orisco/network/graph/sheets.h"
#include "orisco/network/measure/greys.h"
#include "orisco/network/measure/radii.h"
#include "orisco/network/measure/tissue.h"

namespace orisco::network {
namespace {

/// The stages' shares of the progress.
constexpr double thinning_share = 0.35;
constexpr double shaping_share = 0.15;
constexpr double joining_share = 0.2;
constexpr double measuring_share = 0.3;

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
    graph_ = skeleton_of(findings_.mask, lattice_, require_, scheduler_);
    for (const Graph::Edge& edge : graph_.edges) {
      held_ += bytes_per_sample * edge.path.size();
    }
    greys_.emplace(findings_.scan, graph_, Around::ends, require_);
    scheduler_.advance(thinning_share);
  }

  /// From voxels to the lines of vessels.
  void shape() {
    cut_tight_loops(graph_, lattice_);
    prune_spurs(graph_, border_);
    peel_sheets(graph_, evidence_, border_);
    smooth_skeleton(graph_);
    centre(graph_, evidence_, lattice_, scheduler_);
    part_crossings(graph_);
    place_nodes(graph_, evidence_, lattice_);
    scheduler_.advance(shaping_share);
  }

  /// Closes gaps, and settles which junctions and parts there are.
  void join(double min_length) {
    // The second round goes on from the ends that grew in the first.
    for (int round = 0; findings_.gaps && round < 2; ++round) {
      bridge_gaps(graph_, evidence_, lattice_, *findings_.gaps, scheduler_);
    }
    cut_tight_loops(graph_, lattice_);
    prune_spurs(graph_, border_);
    merge_junctions(graph_);
    drop_specks(graph_, border_);
    centre(graph_, evidence_, lattice_, scheduler_);
    place_nodes(graph_, evidence_, lattice_);

    const Grid& grid = findings_.scan.grid;
    tissue_.emplace(grid,
                    static_cast<double>(greys_->finite) / static_cast<double>(grid.box().count()));
    greys_.emplace(findings_.scan, graph_,
                   findings_.shows_radii ? Around::all_samples : Around::ends, require_,
                   [this](View<const float> plane) { tissue_->add(plane); });
    if (findings_.shows_radii && open_occlusions(graph_, greys_->values, lattice_)) {
      drop_specks(graph_, border_);
    }
    prune_shorter_than(graph_, min_length / lattice_.unit);
    scheduler_.advance(joining_share);
  }

  Network measure(std::optional<PointSpread> blur) {
    const auto scaled = [](std::optional<PointSpread> spread, double factor) {
      return spread ? std::optional(PointSpread{factor * (*spread)[0], factor * (*spread)[1],
                                                factor * (*spread)[2]})
                    : spread;
    };
    blur = findings_.shows_radii ? fit_radii(graph_, greys_->values, evidence_, lattice_,
                                             scaled(blur, 1 / lattice_.unit), scheduler_)
                                 : std::nullopt;
    Network network = network_of(graph_, findings_.scan.grid, border_);
    network.blur = scaled(blur, lattice_.unit);
    network.searched_volume =
        static_cast<double>(greys_->finite) * engine::voxel_volume(findings_.scan.grid);
    network.tissue = tissue_->measure(graph_, scheduler_);
    for (std::size_t edge = 0; edge < graph_.edges.size(); ++edge) {
      const Path& path = graph_.edges[edge].path;
      for (std::size_t i = 0; i < path.size(); ++i) {
        network.branches[edge].points[i].confidence =
            probability_at(evidence_, lattice_, path[i].position);
      }
    }
    scheduler_.advance(measuring_share);
    scheduler_.finish();
    return network;
  }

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
  std::optional<Greys> greys_;
  Border border_{lattice_, [this](const Index3& voxel) { return greys_->takes_part(voxel); }};
  std::optional<TissueSampler> tissue_;
};

}  // namespace

Network trace(const Findings& findings, const CenterlineSettings& settings,
              const Execution& execution) {
  Tracer tracer(findings, execution);
  tracer.thin();
  tracer.shape();
  tracer.join(settings.min_length);
  Network network = tracer.measure(settings.blur);
  grow_trees(network, settings.roots);
  return network;
}

}  // namespace orisco::network
