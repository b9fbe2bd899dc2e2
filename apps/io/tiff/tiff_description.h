#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/image/page.h"

namespace orisco::io {

/// What a TIFF file shows without the help of its description.
struct TiffFacts {
  /// The tags ImageDescription and Software of the first page.
  std::string description;
  std::string software{};
  Page page{};
  int pages = 1;
  /// The user's choice among the images of an OME-TIFF.
  std::optional<std::string> series{};
};

/// What the writer of a TIFF file says about its stack.
struct TiffDescription {
  /// A page of a file in the same folder, or of this one if the name is empty.
  struct Plane {
    std::string file;
    int page;
  };

  std::string format = "TIFF";
  /// The number of planes, and of those in one volume.
  int pages = 1;
  int slices = 1;
  /// The planes from one of a volume to its next.
  int stride = 1;
  /// Where each plane is; empty if they are this file's pages in order.
  std::vector<Plane> planes{};
  /// The file that holds the true description, if this one only names it.
  std::string metadata_file{};
  /// In millimetres.
  std::array<std::optional<double>, 3> spacing{};
  /// The units that it states. Those of x and y hold for the resolution tags.
  std::array<std::optional<double>, 3> units{};
  Scaling scaling{};
  /// What was assumed. They read on from the file's name.
  std::vector<std::string> notices{};
};

/// Understands ImageJ, OME, ScanImage and tifffile; any other file is one volume. Throws
/// std::invalid_argument with a cause that reads on from the file's name.
TiffDescription parse_tiff_description(const TiffFacts& facts);

}  // namespace orisco::io
