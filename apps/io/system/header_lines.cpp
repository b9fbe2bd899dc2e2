#include "io/system/header_lines.h"

#include "base/memory.h"
#include "base/words.h"

namespace orisco::io {

HeaderLines::HeaderLines(const std::filesystem::path& path)
    : file_(File::open(path)), bytes_(file_.peek(0, 4096)), end_(mark_length(bytes_)) {}

std::optional<std::string> HeaderLines::next() {
  std::size_t stop = bytes_.find('\n', end_);
  while (stop == std::string::npos && bytes_.size() < file_.size()) {
    if (bytes_.size() >= longest_header) {
      file_.fail("has a header of more than the limit of " + format_size(longest_header) +
                 ", so it may be damaged; export it again");
    }
    bytes_ += file_.peek(bytes_.size(), bytes_.size());
    stop = bytes_.find('\n', end_);
  }
  if (end_ >= bytes_.size()) {
    return std::nullopt;
  }
  std::string line = bytes_.substr(end_, stop - end_);
  end_ += line.size() + 1;
  if (line.ends_with('\r')) {
    line.pop_back();
  }
  return line;
}

}  // namespace orisco::io
