#pragma once

#include <cstddef>

namespace orisco::engine {

/// Starts to bring values into the second-level cache. GCC would drop a call that does no more, so
/// it is always inlined.
[[gnu::always_inline]] inline void prefetch(const float* values, std::ptrdiff_t count) {
  constexpr std::ptrdiff_t floats_per_line = 16;
  for (std::ptrdiff_t i = 0; i < count - 1; i += floats_per_line) {
    __builtin_prefetch(values + i, 0, 2);
  }
  __builtin_prefetch(values + count - 1, 0, 2);
}

}  // namespace orisco::engine
