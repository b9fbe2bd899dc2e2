#include "orisco/engine/volume.h"

#include <memory>

#include "orisco/engine/schedule/scheduler.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace orisco::engine {

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef __linux__
  constexpr std::size_t page = std::size_t{2} << 20U;
  if (std::align(page, page, memory, bytes) != nullptr) {
    madvise(memory, bytes / page * page, MADV_HUGEPAGE);  // A refusal costs only time.
  }
#endif
}

Box slide_all(std::vector<Window>& windows, const Box& next, Scheduler& scheduler) {
  std::vector<Box> fresh(windows.size());
  scheduler.run(static_cast<int>(windows.size()), 0,
                [&](int i, int /*thread*/) { fresh[i] = windows[i].slide_to(next).box; });
  return fresh[0];
}

}  // namespace orisco::engine
