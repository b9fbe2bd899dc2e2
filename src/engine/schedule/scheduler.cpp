#include "orisco/engine/schedule/scheduler.h"

#include <algorithm>
#include <atomic>
#include <thread>

#include "orisco/engine/schedule/task_queue.h"
#include "orisco/numeric/require.h"

#ifdef __linux__
#include <sched.h>
#endif

namespace orisco::engine {
namespace {

int available_cores() {
#ifdef __linux__
  // On a cluster node a job may use only a few of the cores.
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    return CPU_COUNT(&allowed);
  }
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

}  // namespace

int thread_count(const Execution& execution) {
  constexpr int most = 1024;
  require(execution.threads >= 0 && execution.threads <= most,
          "the number of threads must be between 0 and ", most, ", not ", execution.threads);
  return execution.threads == 0 ? available_cores() : execution.threads;
}

Execution part_of(const Execution& execution, double from, double to) {
  Execution part = execution;
  if (execution.progress) {
    part.progress = [whole = execution.progress, from, to](double share) {
      whole(std::lerp(from, to, share));
    };
  }
  return part;
}

void require_memory(const Execution& execution, std::size_t bytes) {
  if (execution.memory != 0 && bytes > execution.memory) {
    throw MemoryShortage(bytes);
  }
}

void with_reserve(const Execution& execution, std::size_t bytes,
                  const std::function<void(const Execution&)>& compute) {
  Execution rest = execution;
  if (execution.memory != 0) {
    rest.memory = std::max(execution.memory, bytes + 1) - bytes;
  }
  try {
    compute(rest);
  } catch (const MemoryShortage& shortage) {
    throw MemoryShortage(shortage.least() + bytes);
  }
}

std::size_t most_memory(std::size_t first, const std::function<std::size_t()>& plan,
                        const Execution& execution) {
  std::size_t most = 0;
  try {
    most = std::max(first, plan());
  } catch (const MemoryShortage& shortage) {
    most = std::max(first, shortage.least());
  }
  require_memory(execution, most);
  return most;
}

Scheduler::Scheduler(const Execution& execution, double total_cost)
    : progress_(execution.progress), threads_(thread_count(execution)), total_cost_(total_cost) {
  report(0);
}

void Scheduler::run(int count, double cost, const std::function<void(int, int)>& task,
                    const std::function<void()>& meanwhile) {
  TaskQueue queue(count, threads_);
  std::atomic<int> done = 0;
  const auto work = [&](int thread) {
    try {
      if (thread == 0 && meanwhile) {
        meanwhile();
      }
      while (const std::optional<int> index = queue.take(thread)) {
        task(*index, thread);
        const double share = static_cast<double>(++done) / count;
        if (thread == 0) {
          report((cost_done_ + cost * share) / total_cost_);
        }
      }
    } catch (...) {
      queue.close();
      throw;
    }
  };
  team_.run(std::min(threads_, count + (meanwhile ? 1 : 0)), work);
  cost_done_ += cost;
}

void Scheduler::report(double share) const {
  if (progress_) {
    progress_(std::min(share, 1.0));
  }
}

}  // namespace orisco::engine
