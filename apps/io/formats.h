#pragma once

#include "io/image/source.h"
#include "io/output.h"
#include "io/system/pending_file.h"

namespace orisco::io {

/// How a format is written. The voxels are collected volume after volume, behind the header.
struct Writer {
  /// What comes before the voxels, or is all of a detached header if it gets a data file's name.
  /// Throws std::invalid_argument.
  std::string (*header)(const OutputHeader& header, const std::string& data_file) = nullptr;
  /// Whether the file holds the volumes of each voxel together.
  bool interleaves = false;
  /// In place of a header: writes the whole file from what was collected.
  void (*encode)(const OutputHeader& header, const Store& voxels, const File& file) = nullptr;
};

/// Tells the format of a file or folder, by content where that can be done, and reads its headers.
Source read_headers(const std::filesystem::path& path, const ReadOptions& options);

/// By the name's ending. Throws std::invalid_argument if there is none.
const Writer& writer_for(const std::filesystem::path& path);

}  // namespace orisco::io
