#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "io/system/file.h"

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
  /// Tells that some bytes are final. A file that replaces another is sent to the disk when it
  /// takes its name, at the latest; so these start on their way now, beside the work.
  void write_back(std::size_t offset, std::size_t count);
  void commit() { commit_together({this}); }
  /// Gives all files their names, or if one fails, leaves all earlier files as they were.
  static void commit_together(const std::vector<PendingFile*>& files);

  /// For writing at any place.
  const File& file() const { return file_; }

 private:
  void copy_to_device() const;
  /// Does all that can fail for lack of room, and changes no earlier file.
  void stage();
  void take_name();
  void give_name_back() const;
  void forget_hidden_names();

  std::filesystem::path path_;
  /// Where links lead. Empty for a device or a pipe.
  std::filesystem::path target_;
  /// The name that the file has for now, if it has one.
  std::filesystem::path hidden_;
  /// A second name of the earlier file, until all outputs have theirs.
  std::filesystem::path earlier_;
  bool replaces_ = false;
  File file_;
  std::size_t appended_ = 0;
  /// The bytes that are final, and not yet on their way.
  std::size_t unsent_begin_ = 0;
  std::size_t unsent_end_ = 0;
};

}  // namespace orisco::io
