#pragma once

#include "io/image/raw.h"

/// Formats that ITK's ImageIOFactory reads. A program of its own runs it, so that its libraries
/// neither slow every start, nor can end this process.
namespace orisco::io {

/// Decodes the whole file into a temporary one.
Source read_with_itk(const std::filesystem::path& path, const ReadOptions& options);

/// Pictures as the planes of one volume, without a spacing. Grey ones count as one volume.
Source read_pictures_with_itk(const std::vector<std::filesystem::path>& pictures);

/// As attach(), for data in an encoding that only ITK knows.
void decode_with_itk(Source& source, const RawData& data);

}  // namespace orisco::io
