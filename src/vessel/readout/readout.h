#pragma once

#include "orisco/vessel/readout/inference/head_images.h"
#include "orisco/vessel/readout/pyramid/overview.h"
#include "orisco/vessel/vesselness.h"

/// The read-out's side of the functions in vesselness.h.
namespace orisco::vessel::readout {

/// The settings must be complete. With `sums`, the scan is read only within overlap() of the
/// region.
void run(const Scan& scan, const VesselnessSettings& settings, const VesselnessOutput& output,
         const Execution& execution, const BinSums* sums = nullptr);

/// The score of a slab, as the head would read it.
struct ScoreSlab {
  const Pyramid& pyramid;
  const HeadImages& images;
  /// Normalised, and NaN where they take no part.
  View<const float> voxels;
  engine::Scheduler& scheduler;
};
using ScoreVisit = std::function<void(const ScoreSlab&)>;

/// As run(), but stops before the head. The memory leaves room for two more floats for each voxel
/// of a slab.
void visit_score(const Scan& scan, const VesselnessSettings& settings, std::optional<Box> region,
                 const ScoreVisit& visit, const Execution& execution);

Box source(const VesselnessSettings& settings, const Grid& grid, const Box& region);

/// The memory that run() takes.
std::size_t bytes(const VesselnessSettings& settings, const Grid& grid,
                  const VesselnessOutput& output, const Execution& execution);

/// The voxels along each axis that the fine levels reach. The radii do not change it.
Index3 overlap(const VesselnessSettings& settings, const Grid& grid);

/// The grid of the BinSums.
Grid overview_grid(const VesselnessSettings& settings, const Grid& grid);

}  // namespace orisco::vessel::readout
