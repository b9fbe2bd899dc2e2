#pragma once

#include "io/output.h"
#include "io/source.h"

namespace orisco::io {

/// MetaImage with its data attached or detached, raw or compressed.
Source read_meta_image(const std::filesystem::path& path);

/// The header for `components` interleaved volumes. Without a data file, they follow it.
std::string meta_image_header(const OutputHeader& header, int components,
                              const std::string& data_file);

}  // namespace orisco::io
