#pragma once

#include <vector>

#include "orisco/engine/scan.h"
#include "orisco/engine/schedule/scheduler.h"
#include "orisco/engine/volume.h"

namespace orisco::engine {

/// Blocks from all over a scan, to estimate its properties from.
struct Sample {
  /// Of one block, taken as an image of its own.
  Grid grid;
  std::vector<View<float>> blocks;
  Buffer<float> memory{};
  /// The value of the last block that was passed over as flat.
  float flat = 0;
};

/// The memory that so many copies of a sample take, and filtering its blocks.
std::size_t sample_bytes(const Grid& grid, double side, int copies, int threads,
                         int copies_of_block = 6);

/// Reads up to a quarter of a scan, but from one to four million voxels, in blocks of about `side`
/// along each axis. Blocks that are flat or take no part are passed over. The choice is the same
/// for a scan that is flipped, transposed, or framed by voxels that take no part. Where the blocks
/// cover the whole scan, they do so also without a rim of so many voxels.
Sample take_sample(const Scan& scan, double side, Scheduler& scheduler, int rim = 0);

}  // namespace orisco::engine
