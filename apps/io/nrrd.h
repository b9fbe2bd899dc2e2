#pragma once

#include "io/output.h"
#include "io/source.h"

namespace orisco::io {

/// NRRD with its data attached or detached, raw or gzipped.
Source read_nrrd(const std::filesystem::path& path);

/// The header for `components` interleaved volumes. Without a data file, they follow it.
std::string nrrd_header(const OutputHeader& header, int components, const std::string& data_file);

}  // namespace orisco::io
