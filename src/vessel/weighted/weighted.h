#pragma once

#include "orisco/vessel/vesselness.h"

/// The weighted measure's side of the functions in vesselness.h: a sum of scales under fixed rules.
namespace orisco::vessel::weighted {

/// The radii that the settings give, with each unset end as far out as an estimate may put it.
Interval widest_radii(const VesselnessSettings& settings, const Grid& grid);

/// The settings with all that was unset estimated from a sample of the scan.
VesselnessSettings complete(const VesselnessSettings& settings, const Scan& scan,
                            const Execution& execution);

/// The settings must be complete.
void run(const Scan& scan, const VesselnessSettings& settings, const VesselnessOutput& output,
         const Execution& execution);

Box source(const VesselnessSettings& settings, const Grid& grid, const Box& region);

/// The memory that run() takes.
std::size_t bytes(const VesselnessSettings& settings, const Grid& grid,
                  const VesselnessOutput& output, const Execution& execution);

/// The voxels along each axis beyond which the scan changes a result by less than 1e-3 of its peak.
Index3 overlap(const VesselnessSettings& settings, const Grid& grid);

}  // namespace orisco::vessel::weighted
