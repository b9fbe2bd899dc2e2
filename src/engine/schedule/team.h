#pragma once

#include <atomic>
#include <functional>
#include <thread>
#include <vector>

namespace orisco::engine {

/// Threads that stay between jobs, since many jobs are over in the time that a new one starts.
class Team {
 public:
  Team() = default;
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  /// Calls job(0) on this thread, and job(1) to job(members - 1) on others. When all have returned,
  /// it throws what the first of them threw.
  void run(int members, const std::function<void(int)>& job);

 private:
  void serve(int member, unsigned seen);

  const std::function<void(int)>* job_ = nullptr;
  int members_ = 0;
  std::vector<std::exception_ptr> errors_;
  /// Counts the jobs. A step with no job dismisses the helpers.
  std::atomic<unsigned> round_ = 0;
  std::atomic<int> busy_ = 0;
  std::vector<std::thread> helpers_;
};

}  // namespace orisco::engine
