#pragma once

#include <string>
#include <vector>

namespace orisco::cli {

/// A name for each scan, for its outputs: that of its file without the ending. Where names agree,
/// all get as many of their folders in front as tell them apart. Throws if none do.
std::vector<std::string> scan_names(const std::vector<std::string>& paths);

}  // namespace orisco::cli
