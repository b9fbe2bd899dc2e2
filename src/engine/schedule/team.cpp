#include "orisco/engine/schedule/team.h"

#include <chrono>

namespace orisco::engine {
namespace {

/// Most waits are shorter than waking a sleeper takes, so it stays awake for a while.
template <typename T>
void wait_for_change(const std::atomic<T>& value, T old) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point until = Clock::now() + std::chrono::microseconds(300);
  while (value == old && Clock::now() < until) {
    std::this_thread::yield();
  }
  value.wait(old);
}

std::exception_ptr attempt(const std::function<void(int)>& job, int member) {
  try {
    job(member);
    return nullptr;
  } catch (...) {
    return std::current_exception();
  }
}

}  // namespace

Team::~Team() {
  job_ = nullptr;
  ++round_;
  round_.notify_all();
  for (std::thread& helper : helpers_) {
    helper.join();
  }
}

void Team::run(int members, const std::function<void(int)>& job) {
  if (members <= 1) {
    job(0);
    return;
  }
  while (std::ssize(helpers_) + 1 < members) {
    helpers_.emplace_back(&Team::serve, this, static_cast<int>(helpers_.size()) + 1, round_.load());
  }
  job_ = &job;
  members_ = members;
  errors_.assign(members, nullptr);
  busy_ = static_cast<int>(helpers_.size());
  ++round_;
  round_.notify_all();
  errors_[0] = attempt(job, 0);
  for (int busy = busy_; busy > 0; busy = busy_) {
    wait_for_change(busy_, busy);
  }
  for (const std::exception_ptr& error : errors_) {
    if (error) {
      std::rethrow_exception(error);
    }
  }
}

void Team::serve(int member, unsigned seen) {
  for (wait_for_change(round_, seen); job_ != nullptr; wait_for_change(round_, ++seen)) {
    if (member < members_) {
      errors_[member] = attempt(*job_, member);
    }
    if (--busy_ == 0) {
      busy_.notify_one();
    }
  }
}

}  // namespace orisco::engine
