#pragma once

#include <stdexcept>

/// Scans in, results out. Each error's message is one line: the file, the cause, and the way out.
namespace orisco::io {

/// An input is missing, damaged or unfit.
class InputError : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

/// An output cannot be written.
class OutputError : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

/// An output would not fit on its disk.
class NoRoom : public OutputError {
 public:
  using OutputError::OutputError;
};

}  // namespace orisco::io
