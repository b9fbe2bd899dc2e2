#include <random>

#include <png.h>
#include <tiffio.h>

#include "io/fixture.h"
#include "io/tiff/tiff_description.h"

namespace orisco::test {
namespace {

class Stack : public Reading {
 public:
  /// Pages of 4 x 3 pixels, 4 to the unit, whose values count up from `first`.
  void write_tiff(const std::string& name, int pages, const std::string& description,
                  int first = 0) const {
    TIFF* tiff = TIFFOpen((folder / name).c_str(), "wb");
    for (int page = 0; page < pages; ++page) {
      TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, 4);
      TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, 3);
      TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 16);
      TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_LZW);
      TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
      TIFFSetField(tiff, TIFFTAG_XRESOLUTION, 4.0);
      TIFFSetField(tiff, TIFFTAG_YRESOLUTION, 4.0);
      TIFFSetField(tiff, TIFFTAG_IMAGEDESCRIPTION, description.c_str());
      TIFFWriteEncodedStrip(tiff, 0, ramp(12, static_cast<short>(first + 12 * page)).data(), 24);
      TIFFWriteDirectory(tiff);
    }
    TIFFClose(tiff);
  }
};

TEST_F(Stack, ImageJGivesSpacingAndChannels) {
  write_tiff("a.tif", 6, "ImageJ=1.54\nimages=6\nchannels=2\nslices=3\nunit=\\u00B5m\nspacing=2\n");
  EXPECT_THAT(refusal("a.tif"), HasSubstr("holds 2 volumes"));
  const Scan scan = open("a.tif", {.volume = 1});
  EXPECT_EQ(scan.grid.spacing, (std::array{0.25e-3, 0.25e-3, 2e-3}));
  EXPECT_EQ(voxels_of(scan)[12], 3 * 12);
  EXPECT_THAT(notices, HasSubstr("gives lengths in um"));
}

TEST_F(Stack, OmeGivesSpacingAndOrder) {
  write_tiff("a.ome.tif", 6, R"(<?xml version="1.0"?><OME><Image><Pixels DimensionOrder="XYZCT"
      SizeZ="3" SizeC="2" SizeT="1" PhysicalSizeX="0.5" PhysicalSizeY="0.5" PhysicalSizeZ='0.002'
      PhysicalSizeZUnit="mm"><TiffData IFD="3" FirstC="1"/></Pixels></Image></OME>)");
  const Scan scan = open("a.ome.tif", {.volume = 1, .memory = 0});
  EXPECT_EQ(scan.grid.spacing, (std::array{0.5e-3, 0.5e-3, 0.002}));
  EXPECT_EQ(voxels_of(scan), ramp(36, 36.0F));
}

TEST_F(Stack, NoSpacingGivesAWarningUnlessItIsSet) {
  write_tiff("a.tif", 2, "");
  EXPECT_EQ(open("a.tif").grid.spacing, (std::array{1.0, 1.0, 1.0}));
  EXPECT_THAT(notices, HasSubstr("--spacing X Y Z"));
  EXPECT_EQ(open("a.tif", {.spacing = {{1, 2, 3}}}).grid.spacing[2], 3);
  EXPECT_EQ(notices, "");
}

TEST_F(Stack, MissingPagesAreRefused) {
  write_tiff("a.tif", 3, "ImageJ=1.54\nimages=4\nslices=4");
  EXPECT_THAT(refusal("a.tif"), HasSubstr("truncated"));
  write_tiff("a.tif", 3, "");
  std::filesystem::resize_file(folder / "a.tif", std::filesystem::file_size(folder / "a.tif") / 2);
  EXPECT_THAT(refusal("a.tif"), HasSubstr("truncated"));
}

TEST_F(Stack, SlicesAreInTheOrderOfTheirNumbers) {
  for (int z = 0; z < 4; ++z) {
    write_tiff(text("s", 8 + z, "_c1.TIF"), 1, "", 12 * z);
  }
  EXPECT_EQ(voxels_of(open("")), ramp(48));
  EXPECT_THAT(refusal("s8_c1.TIF"), HasSubstr("2D"));
  std::filesystem::rename(folder / "s9_c1.TIF", folder / "s8_c2.TIF");
  EXPECT_THAT(refusal(""), HasSubstr("more than one stack"));
  std::filesystem::remove(folder / "s8_c2.TIF");
  EXPECT_THAT(refusal(""), HasSubstr("missing slices between s8_c1.TIF and s10_c1.TIF"));
}

TEST_F(Stack, PngSlicesKeepSixteenBits) {
  for (int z = 0; z < 2; ++z) {
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = image.height = 3;
    image.format = PNG_FORMAT_LINEAR_Y;
    png_image_write_to_file(&image, (folder / text(z, ".png")).c_str(), 0,
                            ramp(9, static_cast<short>(1000 + 9 * z)).data(), 0, nullptr);
  }
  EXPECT_EQ(voxels_of(open("")), ramp(18, 1000.0F));
  std::filesystem::resize_file(folder / "1.png", 70);
  EXPECT_THAT(refusal(""), HasSubstr("1.png is truncated"));
}

TEST_F(Stack, RealImageJStack) {
  SKIP_WITHOUT_SHARED("data");
  const Grid grid = open(shared_path("data/formats/OCTA-Data.tif")).grid;
  EXPECT_EQ(grid.size, (Index3{128, 128, 64}));
  EXPECT_NEAR(grid.spacing[0], 0.024, 1e-8);
  EXPECT_EQ(grid.spacing[2], 0.0078125);
}

TEST(TiffDescription, ReadsWhatWasWrittenAndStaysConsistentWhenDamaged) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    const auto channels = 1 + random() % 4;
    const auto slices = 2 + random() % 50;
    for (std::string description :
         {text("ImageJ=1\nchannels=", channels, "\nslices=", slices, "\nframes=2\nunit=nm"),
          text("<OME><Image><Pixels DimensionOrder='XYCZT' SizeC='", channels, "' SizeZ='", slices,
               "' SizeT='2'/></Image></OME>"),
          text(R"({"shape": [2, )", slices, ", ", channels, R"(, 8, 8], "axes": "TZCYX"})")}) {
      const auto parse = [&] {
        return io::parse_tiff_description({.description = description, .page = {8, 8, 1, {}}});
      };
      auto stack = parse();
      ASSERT_EQ(stack.pages, 2 * channels * slices) << description;
      ASSERT_EQ(stack.slices, slices) << description;
      ASSERT_EQ(stack.stride, channels) << description;
      const auto place = random() % description.size();
      description.replace(place, random() % 4, 1, "09-e.='\"<>[],\n"[random() % 15]);
      try {
        stack = parse();
        ASSERT_TRUE(stack.pages % (stack.slices * stack.stride) == 0) << description;
      } catch (const std::invalid_argument& error) {
        ASSERT_EQ(std::string(error.what()).find('\n'), std::string::npos);
      }
    }
  }
}

}  // namespace
}  // namespace orisco::test
