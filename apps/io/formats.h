#pragma once

#include "io/source.h"

namespace orisco::io {

/// Tells the format of a file or folder, by content where that can be done, and reads its headers.
Source read_headers(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace orisco::io
