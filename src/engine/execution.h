#pragma once

#include <functional>

namespace orisco {

/// How a computation runs. None of this changes its result.
struct Execution {
  /// 0 means one for each core that the process may use.
  int threads = 0;
  /// Called often, on the calling thread only, with the share of the work done, rising to 1.
  /// To abort, throw from it: the work stops and the exception reaches the caller.
  std::function<void(double)> progress;
};

}  // namespace orisco
