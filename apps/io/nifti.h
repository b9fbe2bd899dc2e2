#pragma once

#include "io/output.h"
#include "io/source.h"

namespace orisco::io {

/// Whether these first bytes of a file are those of a NIfTI or Analyze header.
bool starts_as_nifti(std::string_view bytes);

/// NIfTI-1, NIfTI-2 or Analyze; whole or as .hdr with .img; plain or gzipped.
Source read_nifti(const std::filesystem::path& path);

/// The other file of a .hdr and .img pair: the one with that ending, in any case, or with .gz too.
std::filesystem::path partner(std::filesystem::path path, const std::string& ending);

/// All that comes before the voxels in NIfTI-1. Throws std::invalid_argument if they are too many.
std::string nifti_header(const OutputHeader& header);

}  // namespace orisco::io
