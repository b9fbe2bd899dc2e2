#pragma once

#include <cstdlib>
#include <memory>

#include "io/system/file.h"

namespace orisco::io {

/// Bytes in memory or in a file.
class Store {
 public:
  /// Zeros: in memory if they are no more than `memory`, else in a temporary file.
  Store(std::size_t size, std::size_t memory, Side side);
  /// The bytes of a file from `offset` on.
  Store(File file, std::size_t offset) : file_(std::move(file)), offset_(offset) {}

  /// The bytes where they lie in memory, or else read into `buffer`.
  const char* fetch(std::size_t offset, std::size_t count, char* buffer) const;
  void read(std::size_t offset, std::size_t count, char* bytes) const;
  void write(std::size_t offset, std::string_view bytes);

  /// What it keeps in memory.
  std::size_t bytes() const { return bytes_; }
  /// Its file, if it keeps nothing in memory.
  const File& file() const { return file_; }

 private:
  std::unique_ptr<char, void (*)(void*)> memory_{nullptr, std::free};
  std::size_t bytes_ = 0;
  File file_;
  std::size_t offset_ = 0;
};

}  // namespace orisco::io
