#pragma once

#include "io/image/source.h"
#include "io/system/header_lines.h"

namespace orisco::io {

/// Voxels that follow each other in files, as in NIfTI, NRRD and MetaImage.
struct RawData {
  /// Each holds an equal share.
  std::vector<std::filesystem::path> files;
  /// Where the data start in each file.
  std::size_t offset = 0;
  bool compressed = false;
  /// The bytes before the voxels, counted after inflating.
  std::size_t skip = 0;
  /// The voxels are the last bytes, whatever `skip` says.
  bool at_end = false;
  SampleType type;
  /// How many volumes are interleaved, voxel by voxel.
  int components = 1;
  Scaling scaling;
};

/// Lets a source, whose size and volumes are set, load these data. Throws InputError if the files
/// are too short for them.
void attach(Source& source, const RawData& data);

/// The files that the remaining lines of a header name, in a folder.
std::vector<std::filesystem::path> listed_files(const std::filesystem::path& folder,
                                                HeaderLines& lines);

/// The files that a pattern such as "slice%03d.raw" names, from `first` to `last`, in a folder.
std::vector<std::filesystem::path> numbered_files(const std::filesystem::path& folder,
                                                  std::string_view pattern, double first,
                                                  double last, double step);

}  // namespace orisco::io
