#include "io/nrrd/nrrd_text.h"

#include <fstream>

#include "base/words.h"
#include "io/image/raw.h"
#include "io/system/header_lines.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

std::string unescaped(std::string_view words) {
  std::string result;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const bool escapes = words.substr(i, 2) == "\\n" || words.substr(i, 2) == "\\\\";
    i += escapes ? 1 : 0;
    result += escapes && words[i] == 'n' ? '\n' : words[i];
  }
  return result;
}

std::vector<fs::path> files_named(std::string_view value, HeaderLines& rest,
                                  const fs::path& folder) {
  const auto words = split(value, " \t");
  require(!words.empty(), "has an empty data file; name the file of its voxels there");
  if (words[0] == "LIST") {
    return listed_files(folder, rest);
  }
  if (words.size() >= 4 && words[0].find('%') != std::string::npos && to_number(words[1])) {
    return numbered_files(folder, words[0], number(words[1], "first file"),
                          number(words[2], "last file"), number(words[3], "step between files"));
  }
  return {folder / value};
}

double skip_in(std::string_view value, std::string_view key, double least) {
  const double skip = number(value, key);
  require(skip >= least && skip < 0x1p32, "has an impossible ", key, "; correct it");
  return skip;
}

std::size_t after_lines(const fs::path& path, std::size_t offset, std::size_t count) {
  std::ifstream file(path, std::ios::binary);
  file.seekg(static_cast<std::streamoff>(offset));
  for (; count > 0 && file; --count) {
    offset += file.ignore(std::numeric_limits<std::streamsize>::max(), '\n').gcount();
  }
  return offset;
}

void add_field(NrrdText& header, std::string_view key, std::string_view line) {
  constexpr std::size_t longest_field = 480;
  require(line.size() <= longest_field, "has a line of ", line.size(), " bytes in its header, '",
          one_line(line, 20), "', but the limit for a field is ", longest_field, "; shorten it");
  // NrrdIO would read 1,5 as 1.
  require(key != "spacings" || line.find(',') == std::string::npos,
          "has a comma in its spacings; write numbers such as 1.5");
  require(header.fields.size() < 64 * longest_field,
          "has too many fields in its header; export it again");
  header.fields += one_line(line, longest_field) + '\n';
}

}  // namespace

NrrdText read_nrrd_text(const fs::path& path) {
  NrrdText header;
  HeaderLines lines(path);
  const bool detached = has_ending(path, ".nhdr");
  double line_skip = 0;
  for (auto line = lines.next(); line && (detached || !trimmed(*line).empty());
       line = lines.next()) {
    const std::string_view whole = trimmed(*line);
    const std::size_t colon = line->find(':');
    std::string key = lower_case(trimmed(line->substr(0, colon)));
    std::erase(key, ' ');
    const std::string_view value = trimmed(std::string_view(*line).substr(colon + 1));
    const std::size_t custom = line->find(":=");
    if (whole.empty() || whole.starts_with('#') ||
        (custom != colon && (key == "content" || key == "labels"))) {
      continue;
    }
    if (custom < line->find(": ")) {
      header.custom[unescaped(line->substr(0, custom))] = unescaped(line->substr(custom + 2));
    } else if (key == "datafile") {
      header.data_files = files_named(value, lines, path.parent_path());
    } else if (key == "lineskip") {
      line_skip = skip_in(value, "line skip", 0);
    } else if (key == "byteskip") {
      header.byte_skip = skip_in(value, "byte skip", -1);
    } else {
      add_field(header, key, whole);
    }
  }
  if (header.data_files.empty()) {
    require(!detached, "names no data file, so it may be truncated; export it again");
    header.data_files = {path};
    header.offset = lines.end();
  }
  if (line_skip > 0) {
    require(header.data_files.size() == 1,
            "skips lines in several data files; save it as one file");
    header.offset =
        after_lines(header.data_files[0], header.offset, static_cast<std::size_t>(line_skip));
  }
  return header;
}

}  // namespace orisco::io
