#include "io/tiff/tiff_file.h"

#include <tiffio.h>

#include "io/tiff/tiff.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

template <typename T>
T field(TIFF* tiff, std::uint32_t tag) {
  T value{};
  TIFFGetFieldDefaulted(tiff, tag, &value);
  return value;
}

std::string words_in(TIFF* tiff, std::uint32_t tag) {
  const char* words = nullptr;
  return TIFFGetField(tiff, tag, &words) != 0 && words != nullptr ? words : "";
}

/// Spreads a row of samples with fewer than 8 bits over a byte each, in place.
void unpack(char* row, std::size_t samples, unsigned int bits) {
  for (std::size_t i = samples; bits < 8 && i-- > 0;) {
    const unsigned int byte = load<std::uint8_t>(row + i * bits / 8);
    row[i] = static_cast<char>(byte >> (8 - bits - i * bits % 8) & ((1U << bits) - 1));
  }
}

}  // namespace

bool is_tiff(const File& file) {
  using namespace std::string_view_literals;
  const std::string mark = file.peek(0, 4);
  return mark == "II*\0"sv || mark == "MM\0*"sv || mark == "II+\0"sv || mark == "MM\0+"sv;
}

// The "m" keeps libtiff from mapping the file, which would count as the process's memory.
TiffFile::TiffFile(const std::filesystem::path& path)
    : file_(File::open(path)), tiff_(TIFFOpen(path.c_str(), "rm"), TIFFClose) {
  if (!tiff_) {
    fail();
  }
}

void TiffFile::fail() const {
  file_.fail("is truncated or damaged TIFF; copy or export it again");
}

bool TiffFile::next() {
  while (TIFFLastDirectory(tiff_.get()) == 0) {
    if (TIFFReadDirectory(tiff_.get()) == 0) {
      fail();
    }
    if ((field<std::uint32_t>(tiff_.get(), TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) == 0) {
      return true;
    }
  }
  return false;
}

Page TiffFile::page() const {
  using enum SampleType::Kind;
  TIFF* tiff = tiff_.get();
  const auto width = field<std::uint32_t>(tiff, TIFFTAG_IMAGEWIDTH);
  const auto height = field<std::uint32_t>(tiff, TIFFTAG_IMAGELENGTH);
  const int samples = field<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL);
  const auto bits = field<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE);
  const auto format = field<std::uint16_t>(tiff, TIFFTAG_SAMPLEFORMAT);
  const auto compression = field<std::uint16_t>(tiff, TIFFTAG_COMPRESSION);
  if (width < 1 || height < 1 || width > 1U << 24U || height > 1U << 24U || samples < 1) {
    fail();
  }
  if (!std::has_single_bit(bits) || bits < (format == SAMPLEFORMAT_IEEEFP ? 32 : 1) || bits > 64 ||
      format > SAMPLEFORMAT_VOID || field<std::uint32_t>(tiff, TIFFTAG_IMAGEDEPTH) > 1 ||
      TIFFIsCODECConfigured(compression) == 0) {
    file_.fail(text(
        "has ", bits,
        "-bit samples in a form that is not supported; save it as a plain 8, 16 or 32-bit stack"));
  }
  if (field<std::uint16_t>(tiff, TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_YCBCR) {
    if (compression != COMPRESSION_JPEG) {
      file_.fail("has YCbCr colours, which are not supported; save it as RGB or grey");
    }
    TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  }
  const std::size_t size = file_.size();
  const std::uint32_t pieces =
      TIFFIsTiled(tiff) != 0 ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
  for (std::uint32_t i = 0; i < pieces; ++i) {
    const std::uint64_t count = TIFFGetStrileByteCount(tiff, i);
    if (count == 0 || count > size || TIFFGetStrileOffset(tiff, i) > size - count) {
      fail();
    }
  }
  if (compression == COMPRESSION_NONE &&
      1.0 * width * height * samples * bits > 8.0 * static_cast<double>(size)) {
    fail();
  }
  const auto integer = format == SAMPLEFORMAT_INT ? signed_integer : unsigned_integer;
  return {static_cast<int>(width),
          static_cast<int>(height),
          samples,
          {format == SAMPLEFORMAT_IEEEFP ? real : integer, (bits + 7U) / 8U}};
}

std::string TiffFile::description() const {
  return words_in(tiff_.get(), TIFFTAG_IMAGEDESCRIPTION);
}

std::string TiffFile::software() const {
  return words_in(tiff_.get(), TIFFTAG_SOFTWARE);
}

std::optional<double> TiffFile::spacing(int axis, std::optional<double> unit) const {
  const double resolution =
      field<float>(tiff_.get(), axis == 0 ? TIFFTAG_XRESOLUTION : TIFFTAG_YRESOLUTION);
  const auto own_unit = field<std::uint16_t>(tiff_.get(), TIFFTAG_RESOLUTIONUNIT);
  if (!unit && own_unit == RESUNIT_CENTIMETER) {
    unit = 10;
  } else if (!unit && own_unit == RESUNIT_INCH && resolution > 600) {
    unit = 25.4;
  }
  return unit && resolution > 0 ? std::optional(*unit / resolution) : std::nullopt;
}

std::optional<std::size_t> TiffFile::plain_offset() const {
  const bool plain = field<std::uint16_t>(tiff_.get(), TIFFTAG_COMPRESSION) == COMPRESSION_NONE &&
                     TIFFIsTiled(tiff_.get()) == 0 &&
                     field<std::uint16_t>(tiff_.get(), TIFFTAG_BITSPERSAMPLE) >= 8;
  return plain ? std::optional(TIFFGetStrileOffset(tiff_.get(), 0)) : std::nullopt;
}

bool TiffFile::big_endian() const {
  return TIFFIsBigEndian(tiff_.get()) != 0;
}

void TiffFile::decode(const PixelSink& sink) const {
  const Page form = page();
  TIFF* tiff = tiff_.get();
  const int together =
      field<std::uint16_t>(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ? 1 : form.samples;
  const std::size_t row = form.type.bytes * form.width * together;
  const unsigned int bits = field<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE);
  const int most = static_cast<int>(std::max<std::size_t>(1, (1U << 18U) / row));
  for (int sample = 0; sample < form.samples; sample += together) {
    if (TIFFIsTiled(tiff) != 0) {
      decode_tiles(form, sample, together, sink);
      continue;
    }
    if (TIFFScanlineSize64(tiff) != (row / form.type.bytes * bits + 7) / 8) {
      fail();
    }
    std::string rows;
    for (int top = 0; top < form.height; top += most) {
      rows.resize(row * std::min(most, form.height - top));
      for (std::uint32_t y = 0; y * row < rows.size(); ++y) {
        if (TIFFReadScanline(tiff, &rows[y * row], top + y, static_cast<std::uint16_t>(sample)) <
            0) {
          fail();
        }
        unpack(&rows[y * row], row, bits);
      }
      sink(sample, together, static_cast<std::size_t>(top) * form.width, rows);
    }
  }
}

void TiffFile::decode_tiles(const Page& form, int sample, int together,
                            const PixelSink& sink) const {
  TIFF* tiff = tiff_.get();
  const std::size_t width = field<std::uint32_t>(tiff, TIFFTAG_TILEWIDTH);
  const std::size_t height = field<std::uint32_t>(tiff, TIFFTAG_TILELENGTH);
  const std::size_t pixel = form.type.bytes * together;
  const unsigned int bits = field<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE);
  const std::size_t stored_row = (width * together * bits + 7) / 8;
  const std::size_t size = TIFFTileSize64(tiff);
  if (size == 0 || size > 1U << 30U || size != stored_row * height) {
    fail();
  }
  std::string row(width * pixel, '\0');
  std::string tile(size, '\0');
  const std::size_t columns = form.width;
  const std::size_t rows = form.height;
  for (std::size_t top = 0; top < rows; top += height) {
    for (std::size_t left = 0; left < columns; left += width) {
      if (TIFFReadTile(tiff, tile.data(), static_cast<std::uint32_t>(left),
                       static_cast<std::uint32_t>(top), 0,
                       static_cast<std::uint16_t>(sample)) < 0) {
        fail();
      }
      for (std::size_t y = 0; y < std::min(height, rows - top); ++y) {
        tile.copy(row.data(), stored_row, y * stored_row);
        unpack(row.data(), row.size(), bits);
        sink(sample, together, (top + y) * columns + left,
             {row.data(), std::min(width, columns - left) * pixel});
      }
    }
  }
}

}  // namespace orisco::io
