#include "io/slices/png_file.h"

#include <png.h>

namespace orisco::io {
namespace {

/// libpng leaves by longjmp, so all that has a destructor lives here and not in decode().
struct Decoder {
  std::unique_ptr<FILE, int (*)(FILE*)> file;
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  Page page{};
  std::string rows{};

  ~Decoder() { png_destroy_read_struct(&png, &info, nullptr); }

  bool decode(std::size_t file_size, const PixelSink& sink) {
    if (setjmp(png_jmpbuf(png)) != 0) {
      return false;
    }
    png_init_io(png, file.get());
    png_read_info(png, info);
    constexpr std::size_t best_deflate_ratio = 1032;
    if (png_get_rowbytes(png, info) * png_get_image_height(png, info) >
        file_size * best_deflate_ratio) {
      return false;
    }
    if (png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE) {
      png_set_palette_to_rgb(png);
    }
    png_set_packing(png);
    png_set_strip_alpha(png);
    png_set_swap(png);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    page = {static_cast<int>(png_get_image_width(png, info)),
            static_cast<int>(png_get_image_height(png, info)),
            png_get_channels(png, info),
            {SampleType::Kind::unsigned_integer, png_get_bit_depth(png, info) / 8U}};
    if (sink) {
      decode_rows(passes, sink);
    }
    return true;
  }

  /// An interlaced picture is whole only in its last pass, so all its rows are kept.
  void decode_rows(int passes, const PixelSink& sink) {
    const std::size_t size = png_get_rowbytes(png, info);
    rows.resize(passes > 1 ? size * page.height : size);
    for (int pass = 1; pass <= passes; ++pass) {
      for (int y = 0; y < page.height; ++y) {
        char* row = &rows[passes > 1 ? y * size : 0];
        png_read_row(png, reinterpret_cast<png_bytep>(row), nullptr);
        if (pass == passes) {
          sink(0, page.samples, static_cast<std::size_t>(y) * page.width, {row, size});
        }
      }
    }
    png_read_end(png, nullptr);
  }
};

}  // namespace

bool starts_as_png(std::string_view bytes) {
  return bytes.starts_with("\x89PNG");
}

Page read_png(const std::filesystem::path& path, const PixelSink& sink) {
  const File file = File::open(path);
  Decoder decoder{{std::fopen(path.c_str(), "rb"), std::fclose}};
  if (!decoder.file || decoder.info == nullptr || !decoder.decode(file.size(), sink)) {
    file.fail("is truncated or damaged PNG; copy or export it again");
  }
  return decoder.page;
}

}  // namespace orisco::io
