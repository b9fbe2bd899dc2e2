#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

namespace orisco::cli {

/// One line, and an exit code: 2 for the usage, 3 for an input, 4 for an output, and 1 for
/// anything else.
class Failure : public std::runtime_error {
 public:
  Failure(int code, const std::string& line) : runtime_error(line), code_(code) {}

  int code() const { return code_; }

 private:
  int code_;
};

/// Runs a body, and tells how it failed, if it did.
std::optional<Failure> failure_of(const std::function<void()>& body);

/// Runs a program's body, and returns its exit code. A failure goes to standard error.
int guarded(const std::function<void()>& body);

}  // namespace orisco::cli
