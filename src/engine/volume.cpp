#include "orisco/engine/volume.h"

#include <limits>
#include <new>

#include "orisco/engine/schedule/scheduler.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace orisco::engine {

void* allocate_untouched(std::size_t count, std::size_t size) {
  constexpr std::size_t cache_line = 64;
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  const std::size_t bytes = count * size;
  void* memory = nullptr;
  if (count > std::numeric_limits<std::size_t>::max() / size ||
      posix_memalign(&memory, bytes < huge_page ? cache_line : huge_page, bytes) != 0) {
    throw std::bad_alloc();
  }
#ifdef __linux__
  if (bytes >= huge_page) {
    madvise(memory, bytes / huge_page * huge_page, MADV_HUGEPAGE);  // A refusal costs only time.
  }
#endif
  return memory;
}

Box slide_all(std::span<Window> windows, const Box& next, Scheduler& scheduler) {
  std::vector<Box> fresh(windows.size());
  scheduler.run(static_cast<int>(windows.size()), 0,
                [&](int i, int /*thread*/) { fresh[i] = windows[i].slide_to(next).box; });
  return fresh[0];
}

}  // namespace orisco::engine
