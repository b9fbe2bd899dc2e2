#include "orisco/engine/volume.h"

#include <limits>
#include <new>

#include "orisco/engine/schedule/scheduler.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace orisco::engine {
namespace {

constexpr std::size_t small_page = 4096;
constexpr std::size_t huge_page = std::size_t{2} << 20U;

}  // namespace

void* allocate_untouched(std::size_t count, std::size_t size) {
  constexpr std::size_t cache_line = 64;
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

void touch_pages(void* memory, std::size_t bytes, Scheduler& scheduler) {
  if (bytes > huge_page && scheduler.threads() > 1) {
    scheduler.run(static_cast<int>((bytes - 1) / huge_page + 1), 0, [&](int page, int /*thread*/) {
      const std::size_t first = page * huge_page;
      for (std::size_t i = first; i < std::min(first + huge_page, bytes); i += small_page) {
        static_cast<char*>(memory)[i] = 0;
      }
    });
  }
}

Box slide_all(std::span<Window> windows, const Box& next, Scheduler& scheduler) {
  std::vector<Box> fresh(windows.size());
  scheduler.run(static_cast<int>(windows.size()), 0,
                [&](int i, int /*thread*/) { fresh[i] = windows[i].slide_to(next).box; });
  return fresh[0];
}

}  // namespace orisco::engine
