#pragma once

#include <filesystem>
#include <string_view>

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
};

}  // namespace orisco::io
