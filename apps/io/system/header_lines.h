#pragma once

#include <optional>

#include "io/system/file.h"

namespace orisco::io {

/// The most bytes that a header of text may have.
inline constexpr std::size_t longest_header = 16U << 20U;

/// Reads the lines at the start of a file, without a byte-order mark or carriage returns.
class HeaderLines {
 public:
  explicit HeaderLines(const std::filesystem::path& path);

  /// Nothing at the end of the file. Throws InputError beyond the longest header.
  std::optional<std::string> next();
  /// The offset of what follows the last line.
  std::size_t end() const { return end_; }

 private:
  File file_;
  std::string bytes_;
  std::size_t end_;
};

}  // namespace orisco::io
