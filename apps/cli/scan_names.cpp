#include "cli/scan_names.h"

#include <algorithm>
#include <filesystem>
#include <map>

#include "base/words.h"
#include "orisco/numeric/require.h"

namespace orisco::cli {
namespace {

/// From the file's own name up to its top folder.
std::vector<std::string> parts_upwards(const std::string& given) {
  std::filesystem::path path =
      (std::filesystem::current_path() / given / "").lexically_normal().parent_path();
  std::error_code unreachable;
  if (!is_directory(path, unreachable)) {
    for (const char* ending : {".gz", "", ".ome"}) {
      if (has_ending(path, ending)) {
        path.replace_extension();
      }
    }
  }
  std::vector<std::string> parts;
  for (; path.has_filename(); path = path.parent_path()) {
    parts.push_back(path.filename().string());
  }
  return parts;
}

}  // namespace

std::vector<std::string> scan_names(const std::vector<std::string>& paths) {
  std::vector<std::vector<std::string>> parts(paths.size());
  std::ranges::transform(paths, parts.begin(), parts_upwards);
  std::vector<std::string> names(paths.size());
  for (std::size_t depth = 0;; ++depth) {
    std::map<std::string, std::size_t> owners;
    for (std::size_t i = 0; i < paths.size(); ++i) {
      if (depth < parts[i].size()) {
        names[i].insert(0, parts[i][depth] + (depth > 0 ? "_" : ""));
      }
      const std::size_t owner = owners.emplace(names[i], i).first->second;
      require(owner == i || depth < std::max(parts[i].size(), parts[owner].size()), paths[owner],
              " and ", paths[i], " would give their outputs one name; give only one of them");
    }
    if (owners.size() == paths.size()) {
      return names;
    }
  }
}

}  // namespace orisco::cli
