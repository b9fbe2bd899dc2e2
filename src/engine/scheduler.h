#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "orisco/engine/execution.h"

namespace orisco::engine {

/// Runs the stages of one computation on threads and reports their progress.
class Scheduler {
 public:
  /// `total_cost` is the sum of the costs of all stages to come, in any unit.
  Scheduler(const Execution& execution, double total_cost);

  /// Calls task(index, state) for each index below count, in no fixed order.
  /// Each thread gets a state of its own from make_state(), such as scratch memory.
  template <typename MakeState, typename Task>
  void run(int count, double cost, const MakeState& make_state, const Task& task) {
    std::vector<std::optional<decltype(make_state())>> states(threads_);
    run_on_threads(count, cost, [&](int index, int thread) {
      if (!states[thread]) {
        states[thread].emplace(make_state());
      }
      task(index, *states[thread]);
    });
  }

  /// Calls task(index) for each index below count, in no fixed order.
  template <typename Task>
  void run(int count, double cost, const Task& task) {
    run_on_threads(count, cost, [&](int index, int /*thread*/) { task(index); });
  }

  /// Reports that all is done.
  void finish() const { report(1); }

 private:
  void run_on_threads(int count, double cost, const std::function<void(int, int)>& task);
  void report(double share) const;

  std::function<void(double)> progress_;
  int threads_;
  double total_cost_;
  double cost_done_ = 0;
};

}  // namespace orisco::engine
