#pragma once

#include "io/image/source.h"
#include "io/output.h"

namespace orisco::io {

/// MetaImage with its data attached or detached.
Source read_meta_image(const std::filesystem::path& path, const ReadOptions& options);

/// The header for interleaved volumes. Without a data file, they follow it.
std::string meta_image_header(const OutputHeader& header, const std::string& data_file);

}  // namespace orisco::io
