#pragma once

#include <map>

#include "orisco/lumen/optics.h"
#include "orisco/network/graph/graph.h"

namespace orisco::network {

/// The deviations of a Gaussian point spread along the grid's axes, in the unit of the spacing and
/// without the voxel's own box.
using PointSpread = std::array<double, 3>;

/// What all radii of a network are fitted with.
struct FittedOptics {
  lumen::Optics optics;
  /// The one whose blur differs from that of the other two.
  int odd_axis;
  PointSpread spread;
};

/// Profiles across a network's vessels. Their places are drawn by a hash of the voxels, so the
/// samples of a scan's chunks merge into that of the whole.
class OpticsSample {
 public:
  OpticsSample(const Lattice& lattice, std::optional<PointSpread> known);

  /// Of a graph whose lattice is the scan's from the voxel `origin` on, within the scan's box
  /// `own`. `greys` must hold what Profile::reach() tells.
  void add(const Graph& graph, const Bricks<float>& greys, const Evidence& evidence,
           const Index3& origin, const Box& own);

  std::string packed() const;
  void add_packed(std::string_view bytes);

  /// None if there is nothing to fit. A known point spread stays as it is.
  std::optional<FittedOptics> fit(engine::Scheduler& scheduler) const;

 private:
  void trim();

  Lattice lattice_;
  std::optional<PointSpread> known_;
  int odd_axis_;
  /// By their hash.
  std::map<std::uint64_t, lumen::Profile> profiles_;
};

}  // namespace orisco::network
