#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace orisco {

/// What made a result. It lies beside the result as JSON, and tells a later run whether that may be
/// kept or continued. Batches and runs on OME-Zarr share it.
struct Record {
  struct Input {
    /// Absolute.
    std::string path;
    std::string fingerprint;
  };

  /// None if the text is no record of Orisco's.
  static std::optional<Record> from_json(const std::string& json);
  std::string json() const;

  /// The version, the options and the model, in one line. Results of one method can be compared.
  std::string method() const;

  /// Empty if the other would give the same result; else what differs, such as "another scan".
  std::string difference(const Record& other) const;

  /// Whether the other is of the same scan, which may have been changed or moved since.
  bool shares_scan_with(const Record& other) const;

  /// Sets `settings` from options as a user would type them.
  void note_chosen(const std::vector<std::pair<std::string, std::string>>& chosen);

  std::string command;
  /// By their option; the scan's is "scan".
  std::map<std::string, Input> inputs{};
  /// Those that were given and may change the result.
  std::map<std::string, std::string> options{};
  /// A JSON object of what the run chose, with its model.
  std::string settings = "{}";
  bool is_finished = true;
  std::string version = ORISCO_VERSION;
};

/// Changes when any of the files does, or of those in a folder among them. It follows their
/// content, but beyond a gigabyte their sizes and times.
std::string fingerprint_of_files(const std::vector<std::filesystem::path>& paths);

std::string fingerprint_of_bytes(std::string_view bytes);

}  // namespace orisco
