#pragma once

#include "io/image/source.h"

namespace orisco::io {

/// The form of a 2D picture.
struct Page {
  int width = 0;
  int height = 0;
  /// The numbers in a pixel, such as 3 for RGB.
  int samples = 1;
  SampleType type;

  bool operator==(const Page&) const = default;
};

/// Takes pixels that follow each other in a picture, from the one with the index `pixel` on. Each
/// has `samples` numbers, starting with the sample `first`.
using PixelSink =
    std::function<void(int first, int samples, std::size_t pixel, std::string_view bytes)>;

/// Puts a picture into the plane z. Its first sample belongs to the file's volume `volume`.
inline PixelSink sink_into(Voxels& voxels, const Request& request, int volume, int z) {
  return [&voxels, request, volume, z](int first, int samples, std::size_t pixel,
                                       std::string_view bytes) {
    voxels.put(request, volume + first, samples,
               pixel + image_bytes({voxels.size[0], voxels.size[1], z}, 1, 1), bytes);
  };
}

}  // namespace orisco::io
