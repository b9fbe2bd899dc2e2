#pragma once

#include <cstdio>

#include <fcntl.h>
#include <unistd.h>

namespace orisco::io {

/// Drops all that the process writes to stderr while it lives. The codecs within GDCM print there
/// directly, and have no switch.
class Silence {
 public:
  explicit Silence(bool wanted) : saved_(wanted ? fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 3) : -1) {
    if (saved_ >= 0) {
      std::fflush(stderr);
      const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
      dup2(nowhere, STDERR_FILENO);
      close(nowhere);
    }
  }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;

  ~Silence() {
    if (saved_ >= 0) {
      std::fflush(stderr);
      dup2(saved_, STDERR_FILENO);
      close(saved_);
    }
  }

 private:
  int saved_;
};

}  // namespace orisco::io
