#include "orisco/engine/schedule/piles.h"

#include "orisco/engine/volume.h"

namespace orisco::engine {

Index3 pile_of_rows(const Box& box, const Box& source) {
  // The planes below a pile are read anew, and cost most in a low one.
  constexpr int depth = 16;
  // The twenty planes that a wide filter reads for so many samples fit in the second-level cache.
  constexpr int area = 8192;
  // With fewer, most of the work would go into the rows around them.
  constexpr int least_rows = 16;
  const std::ptrdiff_t largest = std::max(plane_of(box, 0).count(), plane_of(source, 0).count());
  const int parts = static_cast<int>(
      std::min<std::ptrdiff_t>(1 + (largest - 1) / area, std::max(1, box.size(1) / least_rows)));
  return {box.size(0), 1 + (box.size(1) - 1) / parts, depth};
}

void run_piles(const Box& box, const Index3& size, Scheduler& scheduler, double cost,
               const std::function<void(const Box&, int)>& task,
               const std::function<void()>& meanwhile) {
  const std::vector<Box> piles = pieces_of(box, size);
  const auto run_pile = [&](int i, int thread) {
    for (int z = piles[i].begin[2]; z < piles[i].end[2]; ++z) {
      task(plane_of(piles[i], z), thread);
    }
  };
  scheduler.run(static_cast<int>(piles.size()), cost, run_pile, meanwhile);
}

}  // namespace orisco::engine
