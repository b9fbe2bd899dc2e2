#pragma once

#include "io/image/source.h"

namespace orisco::io {

/// Whether the name is that of a TIFF, PNG, BMP or JPEG file.
bool is_picture(const std::filesystem::path& path);

/// The pictures among some files, in the order of the numbers in their names, or as their OME
/// description arranges them. There must be one.
Source read_numbered_slices(const std::vector<std::filesystem::path>& files,
                            const ReadOptions& options);

}  // namespace orisco::io
