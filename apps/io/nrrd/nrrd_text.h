#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace orisco::io {

/// A NRRD header, whatever an editor did to it. NrrdIO gets only the fields that describe the
/// array: it would open the data files, and overrun its buffers with a long line.
struct NrrdText {
  std::string fields;
  std::map<std::string, std::string> custom;
  std::vector<std::filesystem::path> data_files;
  /// Where the data start in each file.
  std::size_t offset = 0;
  /// The bytes to skip after inflating; -1 if the data are the last ones.
  double byte_skip = 0;
};

/// Throws InputError, or std::invalid_argument with a cause that reads on from the file's name.
NrrdText read_nrrd_text(const std::filesystem::path& path);

}  // namespace orisco::io
