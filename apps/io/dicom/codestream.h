#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

/// What a compressed frame says of itself. GDCM's codecs trust the DICOM header instead.
namespace orisco::io {

struct CodedPicture {
  std::int64_t columns = 0;
  std::int64_t rows = 0;
  int components = 0;
  int bits = 0;
};

/// From the frame header of JPEG, JPEG-LS or JPEG 2000, if it has one.
std::optional<CodedPicture> coded_picture(std::string_view code);

/// Whether a run-length code has a segment for each byte of a pixel, each with so many pixels.
bool run_lengths_fit(std::string_view code, std::size_t sample_bytes, std::size_t pixels);

}  // namespace orisco::io
