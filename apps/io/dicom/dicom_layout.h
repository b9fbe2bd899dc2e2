#pragma once

#include <optional>
#include <vector>

#include "io/system/file.h"

namespace orisco::io {

struct Span {
  std::size_t offset = 0;
  std::size_t size = 0;
};

/// Where the parts of a DICOM file lie.
struct DicomLayout {
  /// The UID of the transfer syntax.
  std::string syntax;
  /// The offset of the element that holds the pixels.
  std::size_t header_size = 0;
  /// All pixels, or if they are compressed, each fragment. Empty if the file is no image.
  std::vector<Span> pixels;
  bool compressed = false;
  bool big_endian = false;
  /// The pixels are floating-point numbers.
  bool real = false;
};

/// Whether the file starts like DICOM, with a preamble or without.
bool is_dicom(const File& file);

/// The file, or if it is deflated, an inflated copy. Throws InputError.
File open_dicom(const std::filesystem::path& path);

/// Steps over the elements of a file, which GDCM can only do by reading all pixels, and by aborting
/// if the file is cut short. Returns nothing unless it is DICOM that may be an image. Throws
/// InputError.
std::optional<DicomLayout> dicom_layout(const File& file);

}  // namespace orisco::io
