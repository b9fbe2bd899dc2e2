#pragma once

#include "orisco/engine/schedule/scheduler.h"

/// A pile is a few patches above each other. A thread that works up a pile finds in its cache most
/// of what it reads.
namespace orisco::engine {

/// The size of piles of whole rows, for filters that run along each axis in turn. `source` is what
/// the box is made from. Neither may be empty.
Index3 pile_of_rows(const Box& box, const Box& source);

/// Cuts a box into piles of a size, and calls task(patch, thread) for each plane of each, as one
/// stage of the scheduler.
void run_piles(const Box& box, const Index3& size, Scheduler& scheduler, double cost,
               const std::function<void(const Box&, int)>& task,
               const std::function<void()>& meanwhile = {});

}  // namespace orisco::engine
