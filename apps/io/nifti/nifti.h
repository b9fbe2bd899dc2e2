#pragma once

#include "io/image/source.h"
#include "io/output.h"

namespace orisco::io {

/// Whether the file starts with a NIfTI or Analyze header, plain or gzipped.
bool is_nifti(const File& file);

/// NIfTI-1, NIfTI-2 or Analyze; whole, or either file of a pair of .hdr and .img.
Source read_nifti(const std::filesystem::path& path, const ReadOptions& options);

/// All that comes before the voxels in NIfTI-1. Throws std::invalid_argument if they are too many.
std::string nifti_header(const OutputHeader& header, const std::string& data_file);

}  // namespace orisco::io
