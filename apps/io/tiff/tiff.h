#pragma once

#include "io/image/source.h"
#include "io/output.h"
#include "io/tiff/tiff_description.h"
#include "io/tiff/tiff_file.h"

namespace orisco::io {

bool is_tiff(const File& file);

/// The pages of a TIFF file, or of the set of OME-TIFF files that it describes.
Source read_tiff(const std::filesystem::path& path, const ReadOptions& options);

/// What the file's first page says of its stack. `pages` counts those of this file.
TiffDescription describe_stack(const TiffFile& file, int pages, const ReadOptions& options);

/// Takes the spacing and the notices from a description, and from the file's resolution.
void set_spacing(const TiffFile& file, const TiffDescription& description, Source& source);

/// OME-TIFF, with a channel for each volume; BigTIFF if it would pass 4 GB. Unless its name ends in
/// .ome.tif, it has a description for ImageJ too.
void write_tiff(const OutputHeader& header, const Store& voxels, const File& file);

}  // namespace orisco::io
