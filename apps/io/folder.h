#pragma once

#include "io/image/source.h"

namespace orisco::io {

/// The DICOM series in or below a folder, or its numbered slices.
Source read_folder(const std::filesystem::path& folder, const ReadOptions& options);

}  // namespace orisco::io
