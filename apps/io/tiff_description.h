#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace orisco::io {

/// What the ImageDescription of a TIFF file says about its stack.
struct TiffDescription {
  enum class Writer { unknown, imagej, ome, tifffile };
  Writer writer = Writer::unknown;
  /// The number of pages, or 0 if it is not stated.
  int pages = 0;
  /// The number of planes in a volume, or 0 if it is not stated.
  int slices = 0;
  /// The pages from one plane of a volume to the next.
  int stride = 1;
  /// In millimetres.
  std::array<std::optional<double>, 3> spacing{};
  /// The millimetres in the unit of the file's resolution tags, if it is stated here.
  std::optional<double> unit{};
  /// What was assumed. It reads on from the file's name.
  std::string notice{};
};

/// Understands ImageJ's lines, OME's XML and tifffile's shape, for pages with `samples` numbers in
/// each pixel. Throws std::invalid_argument with a cause that reads on from the file's name.
TiffDescription parse_tiff_description(std::string_view description, int samples = 1);

}  // namespace orisco::io
