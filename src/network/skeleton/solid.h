#pragma once

#include <bit>

#include "orisco/engine/bricks.h"
#include "orisco/engine/lattice.h"
#include "orisco/engine/runs.h"

namespace orisco::network {

using engine::Bricks;
using engine::Lattice;
using engine::Runs;
using engine::operator+;

/// Is told the memory that a step is about to take, and throws if that is too much.
using RequireMemory = std::function<void(std::size_t)>;

/// The vessels' voxels, with each one's distance to the nearest voxel that is none.
struct Solid {
  /// A vessel goes on beyond the image. It requires the memory for thinning it too.
  Solid(Runs voxels, const Lattice& lattice, const RequireMemory& require,
        engine::Scheduler& scheduler);

  /// Calls visit(run, thread) for each run, on threads. Those that lie in one layer of bricks
  /// across y or z go to one thread, in their order.
  template <typename Visit>
  void for_each_run(int engine::Run::*across, engine::Scheduler& scheduler,
                    const Visit& visit) const {
    // Each task skims all runs, so there are just enough of them to even out the threads.
    const unsigned tasks = std::bit_ceil(2U * scheduler.threads() - 1);
    scheduler.run(static_cast<int>(tasks), 0, [&](int task, int thread) {
      for (const engine::Run& run : runs) {
        if ((run.*across / engine::Brickwork::side & (tasks - 1)) == static_cast<unsigned>(task)) {
          visit(run, thread);
        }
      }
    });
  }

  Runs runs;
  engine::BrickSet bricks;
  /// Zero outside.
  Bricks<float> depth;
};

}  // namespace orisco::network
