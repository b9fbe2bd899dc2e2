#pragma once

#include <filesystem>
#include <string_view>

#include "io/file.h"

namespace orisco::io {

/// An output that gets its name only when it is whole. Until then, and whatever ends the process,
/// an earlier file of that name stays as it was. All members throw OutputError.
class PendingFile {
 public:
  /// Fails at once if the file could not be written.
  explicit PendingFile(std::filesystem::path path);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  /// Removes what was not committed.
  ~PendingFile();

  void append(std::string_view bytes);
  void commit();

  /// For writing at any place.
  const File& file() const { return file_; }

 private:
  void copy_to_device() const;
  void give_name();

  std::filesystem::path path_;
  /// Where links lead. Empty for a device or a pipe.
  std::filesystem::path target_;
  /// The name that the file has for now, if it has one.
  std::filesystem::path hidden_;
  File file_;
  std::size_t appended_ = 0;
};

}  // namespace orisco::io
