#include "io/fixture.h"

namespace orisco::test {
namespace {

std::string element(std::uint32_t tag, const std::string& type, std::string value) {
  value.resize((value.size() + 1) / 2 * 2, type == "UI" ? '\0' : ' ');
  const std::string head = bytes_of(std::vector{tag >> 16U | tag << 16U}) + type;
  const std::string length = bytes_of(std::vector{static_cast<std::uint32_t>(value.size())});
  if (type.empty()) {
    return head + length + value;
  }
  return head +
         (type == "OW" || type == "SQ" ? std::string(2, '\0') + length : length.substr(0, 2)) +
         value;
}

std::string word(std::uint32_t tag, short value) {
  return element(tag, "US", bytes_of(std::vector{value}));
}

/// An element of undefined length.
std::string sequence(std::uint32_t tag, const std::vector<std::string>& items,
                     const char* type = "SQ") {
  std::string bytes = element(tag, "SQ", "").replace(4, 2, type).replace(8, 4, "\xFF\xFF\xFF\xFF");
  for (const std::string& item : items) {
    bytes += element(0xFFFEE000, "", item);
  }
  return bytes + element(0xFFFEE0DD, "", "");
}

std::string position(double y, double z) {
  return element(0x00200032, "DS", text("5\\", y, '\\', z));
}

/// A CT image of 4 x 6 pixels. Its rows are 2 mm apart, and its columns 0.5.
struct Image {
  double y = 0;
  double z = 0;
  int series = 1;
  std::vector<short> pixels = std::vector<short>(24);
  std::vector<std::string> frames{};
  bool run_length = false;

  std::string pixel_element() const {
    if (!run_length) {
      return element(0x7FE00010, "OW", bytes_of(pixels));
    }
    // Two segments, for the high and the low bytes, each one run of the first pixel.
    std::vector<int> table{2, 64, 66};
    table.resize(16);
    const std::string runs{-23, static_cast<char>(pixels[0] >> 8), -23,
                           static_cast<char>(pixels[0])};
    return sequence(0x7FE00010, {"", bytes_of(table) + runs}, "OB");
  }

  std::string bytes() const {
    return std::string(128, '\0') + "DICM" + element(0x00020000, "UL", bytes_of(std::vector{28})) +
           element(0x00020010, "UI", run_length ? "1.2.840.10008.1.2.5" : "1.2.840.10008.1.2.1") +
           element(0x00080018, "UI", "1.2.3") + element(0x00080060, "CS", "CT") +
           element(0x0020000E, "UI", text("1.2.", series)) +
           element(0x00200011, "IS", text(series)) + position(y, z) +
           element(0x00200037, "DS", R"(1\0\0\0\1\0)") +
           element(0x00280008, "IS", text(pixels.size() / 24)) + word(0x00280010, 6) +
           word(0x00280011, 4) + element(0x00280030, "DS", "2\\0.5") + word(0x00280100, 16) +
           word(0x00280101, 12) + word(0x00280102, 11) + word(0x00280103, 1) +
           word(0x00280120, -500) + element(0x00281052, "DS", "-1024") +
           element(0x00281053, "DS", "2") + (frames.empty() ? "" : sequence(0x52009230, frames)) +
           pixel_element();
  }
};

class Dicom : public Reading {
 public:
  /// Slices named against their order. Each pixel stores 10 z + y, by its place in the patient.
  void write_series(const std::vector<double>& heights, double tilt = 0, int series = 1) {
    for (const double z : heights) {
      Image image{tilt * z, z, series};
      for (int i = 0; i < 24; ++i) {
        const int row = i / 4;
        image.pixels[i] = static_cast<short>(10 * z + image.y + 2 * row);
      }
      write_file(folder / text("IM", series, 900 - z), image.bytes());
    }
  }
};

TEST_F(Dicom, SlicesAreSortedAndRescaledAmongStrayFiles) {
  write_series({0, 3, 6});
  write_file(folder / "notes.txt", "not an image");
  write_file(folder / "copy", read_file(folder / "IM1897"));
  for (const char* name : {"", "IM1897"}) {
    const Scan scan = open(name);
    EXPECT_EQ(scan.grid.size, (Index3{4, 6, 3}));
    EXPECT_LT(distance(scan.grid.position({1, 1, 1}), {5.5, 2, 3}), 1e-12);
    EXPECT_EQ(voxels_of(scan)[2 * 24 + 4], 2 * 62 - 1024);
    EXPECT_EQ(notices, "");
  }
}

TEST_F(Dicom, PaddingIsNanAndUnusedBitsAreDropped) {
  write_series({1});
  Image image;
  image.pixels[0] = -500;
  image.pixels[1] = 0x0FFF;
  image.pixels[2] = 0x4001;
  write_file(folder / "first", image.bytes());
  const auto values = voxels_of(open("", {.memory = 0}));
  EXPECT_TRUE(std::isnan(values[0]));
  EXPECT_EQ(values[1], -1026);
  EXPECT_EQ(values[2], -1022);
}

TEST_F(Dicom, CompressedPixelsAreDecoded) {
  write_series({1});
  write_file(folder / "first",
             Image{.pixels = std::vector<short>(24, 300), .run_length = true}.bytes());
  EXPECT_EQ(voxels_of(open(""))[23], 600 - 1024);
}

TEST_F(Dicom, SeveralSeriesAreListed) {
  write_series({0, 1, 2}, 0, 2);
  write_series({0, 5}, 0, 7);
  EXPECT_THAT(refusal(""), HasSubstr("--series: 2 (CT, 4 x 6 x 3), 7 (CT, 4 x 6 x 2)"));
  EXPECT_THAT(refusal("", {.series = "3"}), HasSubstr("no series 3"));
  EXPECT_EQ(open("", {.series = "7"}).grid.spacing[2], 5);
  EXPECT_EQ(open("IM2900").grid.size[2], 3);
}

TEST_F(Dicom, TwoVolumesInAnEnhancedFileAreLikeFourD) {
  Image image{.pixels = ramp<short>(4 * 24)};
  for (const double z : {4, 0, 4, 0}) {
    image.frames.push_back(sequence(0x00209113, {position(0, z)}));
  }
  write_file(folder / "a.dcm", image.bytes());
  EXPECT_THAT(refusal("a.dcm"), HasSubstr("holds 2 volumes"));
  const Scan scan = open("a.dcm", {.volume = 1});
  EXPECT_EQ(scan.grid.spacing[2], 4);
  EXPECT_EQ(voxels_of(scan)[0], 2 * 72 - 1024);
  EXPECT_EQ(voxels_of(scan)[24], 2 * 48 - 1024);
}

TEST_F(Dicom, TiltAndUnevenStepsKeepEachValueInItsPlace) {
  write_series({0, 2, 4, 6, 10, 14, 18}, 0.5);
  const Scan scan = open("");
  EXPECT_THAT(notices, HasSubstr("uneven steps between its slices and a tilt or shear of 26.6"));
  ASSERT_EQ(scan.grid.size, (Index3{4, 10, 10}));
  const auto values = voxels_of(scan);
  const View<const float> view{values.data(), scan.grid.box()};
  for (int z = 0; z < 10; ++z) {
    const int y = 2 + z / 2;
    const Vector3 at = scan.grid.position({1, 1.0 * y, 1.0 * z});
    EXPECT_NEAR(view(1, y, z), 2 * (10 * at.z + at.y) - 1024, 1e-3);
  }
  EXPECT_TRUE(std::isnan(view(1, 9, 0)));
}

TEST_F(Dicom, OneMissingSliceIsNamed) {
  write_series({0, 2, 4, 6, 10, 12});
  EXPECT_THAT(refusal(""), HasSubstr("a gap of 4 mm between 6 and 10 mm"));
}

TEST_F(Dicom, ACutSliceIsRefused) {
  write_series({1, 2});
  const std::string whole = Image{}.bytes();
  const std::size_t first_pixel_tag = whole.find(word(0x00280101, 12));
  for (std::size_t size = 133; size < whole.size(); size += size < first_pixel_tag ? 2 : 1) {
    write_file(folder / "cut", whole.substr(0, size));
    EXPECT_THAT(refusal(""), HasSubstr("cut is truncated")) << size;
    std::filesystem::remove(folder / "cut");
  }
}

TEST_F(Dicom, RealSeries) {
  SKIP_WITHOUT_SHARED("data");
  const Scan liver = open(shared_path("data/scans/dicom_ct_liver"));
  EXPECT_EQ(liver.grid.size, (Index3{512, 512, 41}));
  EXPECT_NEAR(liver.grid.spacing[2], 5, 1e-6);
  EXPECT_TRUE(std::isnan(voxels_of(liver)[0]));
  const auto formats = shared_path("data/formats");
  open(formats / "dicom_ct_tilt_uneven_ge");
  EXPECT_THAT(notices, HasSubstr("18.5 degrees"));
  EXPECT_THAT(refusal(formats / "dicom_ct_missing_slices"), HasSubstr("202.5 mm"));
  EXPECT_THAT(refusal(formats / "enhanced_two_volumes.dcm"), HasSubstr("2 volumes"));
  EXPECT_EQ(open(formats / "enhanced_one_volume.dcm").grid.size[2], 6);
  EXPECT_EQ(open(formats / "dicom_ct_chest64").grid.size[0], 64);
}

}  // namespace
}  // namespace orisco::test
