#pragma once

#include "io/image/page.h"

struct tiff;

namespace orisco::io {

/// A TIFF file, at one of its pages. Thumbnails do not count. All members throw InputError.
class TiffFile {
 public:
  explicit TiffFile(const std::filesystem::path& path);

  /// Moves to the next page, if there is one.
  bool next();

  /// Also checks that the file is long enough for it. Samples of fewer bits count as bytes.
  Page page() const;
  const std::string& name() const { return file_.name(); }
  std::string description() const;
  std::string software() const;
  /// The spacing along x or y by the resolution tags, in `unit` millimetres or else in their own
  /// unit. Nothing if they are absent or meant for a printer.
  std::optional<double> spacing(int axis, std::optional<double> unit) const;
  /// Where the pixels start, unless they are compressed, tiled or packed.
  std::optional<std::size_t> plain_offset() const;
  bool big_endian() const;

  void decode(const PixelSink& sink) const;

 private:
  void decode_tiles(const Page& form, int sample, int together, const PixelSink& sink) const;
  [[noreturn]] void fail() const;

  File file_;
  std::unique_ptr<tiff, void (*)(tiff*)> tiff_;
};

}  // namespace orisco::io
