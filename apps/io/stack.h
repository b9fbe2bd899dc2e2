#pragma once

#include "io/source.h"

namespace orisco::io {

/// The pages of one TIFF file.
Source read_tiff_stack(const std::filesystem::path& path);

/// The TIFF and PNG pictures among some files, in the order of the numbers in their names; nothing
/// if there are none.
std::optional<Source> read_numbered_slices(const std::vector<std::filesystem::path>& files);

}  // namespace orisco::io
