#include "orisco/engine/volume.h"

#include <cstdlib>

#include "orisco/engine/schedule/scheduler.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace orisco::engine {

void* allocate_bytes(void* /*context*/, std::size_t bytes) {
#ifdef __linux__
  if (constexpr std::size_t page = std::size_t{2} << 20U; bytes >= page) {
    void* memory = nullptr;
    if (posix_memalign(&memory, page, bytes) == 0) {
      madvise(memory, bytes / page * page, MADV_HUGEPAGE);  // A refusal costs only time.
    }
    return memory;
  }
#endif
  return std::malloc(bytes);
}

void free_bytes(void* /*context*/, void* memory) {
  std::free(memory);
}

Box slide_all(std::span<Window> windows, const Box& next, Scheduler& scheduler) {
  std::vector<Box> fresh(windows.size());
  scheduler.run(static_cast<int>(windows.size()), 0,
                [&](int i, int /*thread*/) { fresh[i] = windows[i].slide_to(next).box; });
  return fresh[0];
}

}  // namespace orisco::engine
