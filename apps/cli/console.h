#pragma once

#include <chrono>
#include <string>
#include <utility>
#include <vector>

namespace orisco::cli {

using NamedValues = std::vector<std::pair<std::string, std::string>>;

/// Where a command talks to its user.
class Console {
 public:
  virtual ~Console() = default;

  /// What was chosen or written.
  virtual void say(const std::string& line) = 0;
  /// What the user should know even when asking for quiet.
  virtual void warn(const std::string& line) = 0;
  /// The share of the work that is done.
  virtual void progress(double share) = 0;
  /// Options, by name, and the values that the command chose for them.
  virtual void chose(const NamedValues& options) = 0;
  /// Figures that describe the result.
  virtual void found(const NamedValues& figures) = 0;
};

/// Lines go to standard output, and warnings to standard error. If that is a terminal, it also
/// gets a progress bar.
class Terminal : public Console {
 public:
  explicit Terminal(bool quiet);
  ~Terminal() override { clear_bar(); }

  void say(const std::string& line) override;
  void warn(const std::string& line) override;
  void progress(double share) override;
  void chose(const NamedValues& options) override;
  void found(const NamedValues& figures) override;

 private:
  using Clock = std::chrono::steady_clock;

  void clear_bar();

  bool quiet_;
  bool draws_bar_;
  bool bar_is_shown_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_drawn_{};
};

/// The options as a user would type them. An empty value marks a flag.
std::string as_command_line(const NamedValues& options);
std::string as_sentence(const NamedValues& figures);

}  // namespace orisco::cli
