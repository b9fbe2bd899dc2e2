#pragma once

#include "io/dicom/dicom_file.h"

namespace orisco::io {

/// What GDCM does for the reader. The plug-in in gdcm/ holds it.
struct DicomCodecs {
  /// Fills in what the header says, given the file's layout. Throws std::invalid_argument with a
  /// cause, or another std::exception if the header is damaged.
  void (*describe)(std::string header, std::size_t file_size, DicomFile& file);
  /// From a frame's code, with so many bits to a pixel. `pixels` has the frame's size.
  bool (*decompress)(const DicomFile& file, const std::string& code, int bits, std::string& pixels);
};

/// Throws std::runtime_error if the plug-in does not load.
const DicomCodecs& dicom_codecs();

}  // namespace orisco::io
