#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>

namespace orisco {

/// How a computation runs. None of this changes its result.
struct Execution {
  /// 0 means one for each core that the process may use.
  int threads = 0;
  /// The most bytes of working memory to take; 0 means no bound. Too few throw MemoryShortage.
  std::size_t memory = 0;
  /// Called often, on the calling thread only, with the share of the work done, rising to 1.
  /// To abort, throw from it: the work stops and the exception reaches the caller.
  std::function<void(double)> progress{};
};

/// Thrown, before the work starts, if a computation cannot be done within Execution::memory.
class MemoryShortage : public std::runtime_error {
 public:
  explicit MemoryShortage(std::size_t least)
      : std::runtime_error("the work needs at least " + std::to_string(least) + " bytes of memory"),
        least_(least) {}

  /// The least Execution::memory that would do.
  std::size_t least() const { return least_; }

 private:
  std::size_t least_;
};

}  // namespace orisco
