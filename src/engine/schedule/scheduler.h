#pragma once

#include <algorithm>
#include <atomic>
#include <functional>
#include <iterator>
#include <utility>
#include <vector>

#include "orisco/engine/execution.h"
#include "orisco/engine/grid.h"
#include "orisco/engine/schedule/team.h"

namespace orisco::engine {

/// The threads that an execution asks for.
int thread_count(const Execution& execution);

/// The execution for one part of a computation, whose progress runs from `from` to `to`.
Execution part_of(const Execution& execution, double from, double to);

/// Throws MemoryShortage unless the execution allows so many bytes.
void require_memory(const Execution& execution, std::size_t bytes);

/// Runs a computation within the memory that is left beside so many bytes. A MemoryShortage tells
/// what would do for both.
void with_reserve(const Execution& execution, std::size_t bytes,
                  const std::function<void(const Execution&)>& compute);

/// The peak of a computation that first takes so many bytes, and then as many as `plan` returns.
/// Throws MemoryShortage, with what suffices for both, if `plan` does or the peak does not fit.
std::size_t most_memory(std::size_t first, const std::function<std::size_t()>& plan,
                        const Execution& execution);

/// Runs the stages of one computation on threads and reports their progress.
class Scheduler {
 public:
  /// `total_cost` is the sum of the costs of all stages to come, in any unit.
  explicit Scheduler(const Execution& execution, double total_cost = 1);

  int threads() const { return threads_; }

  /// Calls task(index, thread) for each index below count, in no fixed order.
  /// Calls with the same thread, which is below threads(), never run at once.
  /// The calling thread first does `meanwhile`, which suits reading and writing.
  void run(int count, double cost, const std::function<void(int, int)>& task,
           const std::function<void()>& meanwhile = {});

  /// Runs a task on any thread, and `meanwhile` on the calling one, as a stage without cost.
  void run_beside(const std::function<void()>& task, const std::function<void()>& meanwhile) {
    run(
        1, 0, [&](int /*index*/, int /*thread*/) { task(); }, meanwhile);
  }

  /// Calls task(z, thread) for each plane of a box, as a stage without cost.
  void run_planes(const Box& box, const std::function<void(int, int)>& task) {
    run(box.size(2), 0, [&](int plane, int thread) { task(box.begin[2] + plane, thread); });
  }

  /// Calls task(begin, end) for batches that cover the indices below count, as a stage without
  /// cost.
  void run_batches(std::size_t count, std::size_t batch,
                   const std::function<void(std::size_t, std::size_t)>& task) {
    run(static_cast<int>((count + batch - 1) / batch), 0,
        [&](int i, int /*thread*/) { task(i * batch, std::min((i + 1) * batch, count)); });
  }

  /// As run_batches(), but task(begin, end, items) appends to a list. Returns all items, in the
  /// order of the batches.
  template <typename T, typename Task>
  std::vector<T> collect(std::size_t count, std::size_t batch, const Task& task) {
    std::vector<std::vector<T>> lists((count + batch - 1) / batch);
    std::atomic<std::size_t> total = 0;
    run_batches(count, batch, [&](std::size_t begin, std::size_t end) {
      std::vector<T> items;
      task(begin, end, items);
      total += items.size();
      lists[begin / batch] = std::move(items);
    });
    std::vector<T> all;
    all.reserve(total);
    for (std::vector<T>& items : lists) {
      std::ranges::move(std::exchange(items, {}), std::back_inserter(all));
    }
    return all;
  }

  /// Reports a stage that the calling thread did by itself. With no cost, it only gives the caller
  /// a chance to abort.
  void advance(double cost) {
    cost_done_ += cost;
    report(cost_done_ / total_cost_);
  }

  /// Reports that all is done.
  void finish() const { report(1); }

 private:
  void report(double share) const;

  std::function<void(double)> progress_;
  int threads_;
  double total_cost_;
  double cost_done_ = 0;
  Team team_;
};

}  // namespace orisco::engine
