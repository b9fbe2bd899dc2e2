#pragma once

#include <memory>

#include "io/system/pending_file.h"
#include "io/system/store.h"

struct inflate_state;

namespace orisco::io {

/// Reads a file from some offset on, and inflates it if it is compressed with gzip or zlib.
class Stream {
 public:
  Stream(File file, std::size_t offset, bool compressed);
  /// For deflated data without a header or a checksum.
  static std::unique_ptr<Stream> headless(File file, std::size_t offset);
  ~Stream();

  /// Returns less than `count` only at the end.
  std::size_t read_some(char* bytes, std::size_t count);
  /// Fails as truncated unless all bytes are there.
  void read(char* bytes, std::size_t count);
  /// Passes over at most `count` bytes, and tells how many.
  std::size_t skip(std::size_t count);
  /// Goes on to the checksum, and fails if it is wrong.
  void finish() { skip(SIZE_MAX); }

 private:
  void start_member();

  File file_;
  /// Of the first byte that was not yet taken from the file.
  std::size_t offset_;
  std::unique_ptr<inflate_state> state_;
  std::string input_;
};

bool starts_as_gzip(std::string_view bytes);

/// The memory that each thread of write_gzip takes.
constexpr std::size_t gzip_thread_bytes = 3U << 19U;

/// Appends the first `size` bytes of the store as one gzip member, the same for any `threads`.
void write_gzip(const Store& store, std::size_t size, int threads, PendingFile& file);

}  // namespace orisco::io
