#pragma once

#include "orisco/vessel/readout/overview.h"
#include "orisco/vessel/vesselness.h"

/// The read-out's side of the functions in vesselness.h.
namespace orisco::vessel::readout {

/// The settings must be complete. With `sums`, the scan is read only within overlap() of the
/// region.
void run(const Scan& scan, const VesselnessSettings& settings, const VesselnessOutput& output,
         const Execution& execution, const CellSums* sums = nullptr);

Box source(const VesselnessSettings& settings, const Grid& grid, const Box& region);

/// The memory that run() takes.
std::size_t bytes(const VesselnessSettings& settings, const Grid& grid,
                  const VesselnessOutput& output, const Execution& execution);

/// The voxels along each axis that the fine levels reach. The radii do not change it.
Index3 overlap(const VesselnessSettings& settings, const Grid& grid);

/// The grid of the CellSums.
Grid overview_grid(const VesselnessSettings& settings, const Grid& grid);

}  // namespace orisco::vessel::readout
