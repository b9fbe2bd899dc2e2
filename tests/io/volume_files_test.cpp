#include <nifti1.h>
#include <zlib.h>

#include "io/fixture.h"
#include "io/image/samples.h"
#include "io/output.h"

namespace orisco::test {
namespace {

using VolumeFiles = Reading;

/// 4 x 3 x 2 floats, turned about z, with steps of 1, 2 and 3.
nifti_1_header oblique() {
  nifti_1_header header{};
  header.sizeof_hdr = sizeof header;
  std::ranges::copy(std::array<short, 8>{3, 4, 3, 2, 1, 1, 1, 1}, header.dim);
  std::ranges::copy(std::array<float, 4>{1, 1, 2, 3}, header.pixdim);
  std::ranges::copy(std::array<float, 4>{0.6F, -1.6F, 0, 10}, header.srow_x);
  std::ranges::copy(std::array<float, 4>{0.8F, 1.2F, 0, 20}, header.srow_y);
  std::ranges::copy(std::array<float, 4>{0, 0, 3, 30}, header.srow_z);
  std::ranges::copy("n+1", header.magic);
  header.datatype = DT_FLOAT32;
  header.vox_offset = sizeof header + 4;
  header.sform_code = 2;
  return header;
}

std::string nifti(const nifti_1_header& header, const std::string& voxels = bytes_of(ramp(24))) {
  return bytes_of(std::vector{header}) + std::string(4, '\0') + voxels;
}

void append_gzip(const std::filesystem::path& path, const std::string& bytes) {
  gzFile file = gzopen(path.c_str(), "ab");
  gzfwrite(bytes.data(), 1, bytes.size(), file);
  gzclose(file);
}

TEST_F(VolumeFiles, NiftiPrefersTheSformAndAppliesTheSlope) {
  auto header = oblique();
  header.qform_code = 1;
  header.quatern_d = std::sqrt(0.5F);
  header.pixdim[0] = -1;
  header.scl_slope = 2;
  header.scl_inter = -5;
  write_file(folder / "a.nii", nifti(header));
  const Scan scan = open("a.nii");
  EXPECT_LT(distance(scan.grid.position({1, 1, 1}), {-9, -22, 33}), 1e-6);
  EXPECT_EQ(voxels_of(scan)[7], 9);
  header.sform_code = 0;
  write_file(folder / "a.nii", nifti(header));
  EXPECT_LT(distance(open("a.nii").grid.position({1, 1, 1}), {2, -1, -3}), 1e-6);
}

TEST_F(VolumeFiles, BigEndianNiftiIsSwapped) {
  nifti_1_header header{};
  header.sizeof_hdr = io::byte_swapped(348);
  std::ranges::transform(std::array<short, 4>{3, 2, 2, 2}, header.dim, io::byte_swapped<short>);
  std::ranges::fill(header.pixdim, io::byte_swapped(2.0F));
  header.datatype = io::byte_swapped<short>(DT_INT16);
  std::ranges::copy("n+1", header.magic);
  auto stored = ramp<short>(8, -3);
  std::ranges::transform(stored, stored.begin(), io::byte_swapped<short>);
  write_file(folder / "a.nii", nifti(header, bytes_of(stored)));
  EXPECT_EQ(voxels_of(open("a.nii")), ramp(8, -3.0F));
  EXPECT_THAT(notices, HasSubstr("no orientation"));
}

TEST_F(VolumeFiles, OutputRepeatsASlightlySkewSformInMicrons) {
  auto header = oblique();
  header.srow_x[2] = 0.003F;
  header.xyzt_units = NIFTI_UNITS_MICRON;
  write_file(folder / "a.nii", nifti(header));
  const io::Input input = io::open_scan(folder / "a.nii", {});
  const Grid& grid = input.volumes[0].grid;
  EXPECT_NEAR(grid.spacing[1], 0.002, 1e-9);
  EXPECT_NEAR(dot(grid.axes[0], grid.axes[2]), 0, 1e-12);
  EXPECT_EQ(voxels_of(input.volumes[0]), ramp(24));
  io::ImageWriter(folder / "b.nii", {.grid = grid, .geometry = input.geometry}, 0, 1).commit();
  const auto written = io::load<nifti_1_header>(read_file(folder / "b.nii").data());
  EXPECT_THAT(written.srow_x, testing::ElementsAreArray(header.srow_x));
  EXPECT_EQ(written.xyzt_units, NIFTI_UNITS_MICRON);
  EXPECT_EQ(written.sform_code, 2);
}

TEST_F(VolumeFiles, ShearedSformIsResampledInPlace) {
  auto header = oblique();
  std::ranges::copy(std::array<short, 4>{3, 12, 10, 4}, header.dim);
  header.srow_x[1] = -1;
  header.srow_y[2] = 0.7F;
  std::vector<float> heights;
  for (int i = 0; i < 480; ++i) {
    const std::array index{i % 12, i / 12 % 10, i / 120};
    heights.push_back(static_cast<float>(-20 - 0.8 * index[0] - 1.2 * index[1] - 0.7 * index[2]));
  }
  write_file(folder / "a.nii", nifti(header, bytes_of(heights)));
  const Scan scan = open("a.nii");
  EXPECT_THAT(notices, HasSubstr("resampled"));
  int inside = 0;
  for (int i = 0; i < scan.grid.box().count(); ++i) {
    const Index3& n = scan.grid.size;
    const Index3 at{i % n[0], i / n[0] % n[1], i / n[0] / n[1]};
    float value = 0;
    scan.read({&value, {at, {at[0] + 1, at[1] + 1, at[2] + 1}}});
    if (!std::isnan(value)) {
      ++inside;
      EXPECT_NEAR(value, scan.grid.position({1.0 * at[0], 1.0 * at[1], 1.0 * at[2]}).y, 2e-3);
    }
  }
  EXPECT_GE(inside, 11 * 9 * 4);
}

TEST_F(VolumeFiles, SeveralVolumesNeedAChoice) {
  auto header = oblique();
  header.dim[0] = 4;
  write_file(folder / "one.nii", nifti(header));
  EXPECT_EQ(voxels_of(open("one.nii")), ramp(24));
  header.dim[4] = 3;
  write_file(folder / "three.nii", nifti(header, bytes_of(ramp(72))));
  append_gzip(folder / "three.nii.gz", read_file(folder / "three.nii"));
  for (const char* name : {"three.nii", "three.nii.gz"}) {
    EXPECT_THAT(refusal(name), HasSubstr("holds 3 volumes; choose one with --volume 0..2"));
    EXPECT_THAT(refusal(name, {.volume = 3}), HasSubstr("0..2"));
    EXPECT_EQ(voxels_of(open(name, {.volume = 1, .memory = 0})), ramp(24, 24.0F));
  }
  header = oblique();
  header.datatype = DT_RGB24;
  write_file(folder / "rgb.nii", nifti(header, bytes_of(ramp<char>(72))));
  EXPECT_THAT(refusal("rgb.nii"), HasSubstr("3 volumes"));
  EXPECT_EQ(voxels_of(open("rgb.nii", {.volume = 2}))[5], 17);
}

TEST_F(VolumeFiles, OtherFormsAndNamesOfNiftiReadAlike) {
  auto header = oblique();
  write_file(folder / "血管 scan.NII", nifti(header));
  append_gzip(folder / "members.NII.GZ", nifti(header).substr(0, 400));
  append_gzip(folder / "members.NII.GZ", nifti(header).substr(400));
  header.magic[1] = 'i';
  header.vox_offset = 0;
  write_file(folder / "pair.hdr", nifti(header, ""));
  write_file(folder / "pair.IMG", bytes_of(ramp(24)));
  for (const char* name : {"血管 scan.NII", "members.NII.GZ", "pair.hdr", "pair.IMG"}) {
    EXPECT_EQ(voxels_of(open(name)), ramp(24)) << name;
    EXPECT_LT(distance(open(name).grid.origin, {-10, -20, 30}), 1e-9) << name;
  }
}

TEST_F(VolumeFiles, NanAndInfinityArrive) {
  auto values = ramp(24);
  values[1] = NAN;
  values[2] = INFINITY;
  write_file(folder / "a.nii", nifti(oblique(), bytes_of(values)));
  EXPECT_EQ(bytes_of(voxels_of(open("a.nii"))), bytes_of(values));
}

TEST_F(VolumeFiles, FlatImagesAndZeroSpacingAreRefusedByName) {
  auto header = oblique();
  header.srow_z[2] = 0;
  write_file(folder / "zero.nii", nifti(header));
  EXPECT_THAT(refusal("zero.nii"), HasSubstr("zero spacing along z"));
  EXPECT_EQ(open("zero.nii", {.spacing = {{3e-4, 3e-4, 1e-3}}}).grid.spacing[0], 3e-4);
  header.dim[0] = 2;
  write_file(folder / "flat.nii", nifti(header));
  EXPECT_THAT(refusal("flat.nii"), HasSubstr("2D"));
  EXPECT_THAT(refusal("absent.nii"), HasSubstr("does not exist"));
}

TEST_F(VolumeFiles, EveryCutIsRefusedAndSoIsAnInflatedClaim) {
  auto header = oblique();
  append_gzip(folder / "whole.gz", nifti(header));
  for (const std::string& whole : {nifti(header), read_file(folder / "whole.gz")}) {
    for (std::size_t size = 4; size < whole.size(); size += 3) {
      write_file(folder / text(whole.size(), size), whole.substr(0, size));
      EXPECT_THAT(refusal(text(whole.size(), size)), HasSubstr("truncated")) << size;
    }
  }
  header.dim[1] = header.dim[2] = header.dim[3] = 30000;
  append_gzip(folder / "huge.nii.gz", nifti(header));
  EXPECT_THAT(refusal("huge.nii.gz"), HasSubstr("truncated"));
  std::string damaged = read_file(folder / "whole.gz");
  damaged[damaged.size() - 6] ^= 1;
  write_file(folder / "damaged.nii.gz", damaged);
  EXPECT_THAT(refusal("damaged.nii.gz"), HasSubstr("damaged"));
}

TEST_F(VolumeFiles, DetachedHeadersSurviveEditors) {
  write_file(folder / "my data.raw", "skip" + bytes_of(ramp<short>(24)));
  const std::map<std::string, std::string> headers{
      {"a.nhdr",
       "NRRD0004\ntype: short\ndimension: 3\nspace: right-anterior-superior\nsizes: 4 3 2\n"
       "space directions: (0,1,0) (2,0,0) (0,0,3)\nendian: little\nencoding: raw\nbyte skip: 4\n"
       "space origin: (1,2,3)\ndata file: my data.raw"},
      {"a.mhd",
       "NDims = 3\nDimSize = 4 3 2\nElementSpacing = 1 2 3\nOffset = -1 -2 3\nHeaderSize = -1\n"
       "TransformMatrix = 0 -1 0 -1 0 0 0 0 1\nElementType = MET_SHORT\nElementDataFile = my "
       "data.raw"}};
  for (const auto& [name, clean] : headers) {
    std::string windows;
    for (const char letter : clean + "\n") {
      windows += letter == '\n' ? " \r\n" : std::string(1, letter);
    }
    for (const std::string& header : {clean, windows, "\xEF\xBB\xBF" + windows}) {
      write_file(folder / name, header);
      const Scan scan = open(name);
      EXPECT_EQ(voxels_of(scan), ramp(24)) << header;
      EXPECT_LT(distance(scan.grid.position({1, 1, 1}), {-3, -3, 6}), 1e-12) << header;
    }
  }
}

TEST_F(VolumeFiles, MetaImageTakesNumberedFilesButNoDecimalCommas) {
  write_file(folder / "s01", bytes_of(ramp(12)));
  write_file(folder / "s02", bytes_of(ramp(12, 12.0F)));
  const std::string header =
      "NDims = 3\nDimSize = 4 3 2\nElementType = MET_FLOAT\nElementDataFile = s%02d 1 2 1\n";
  write_file(folder / "a.mhd", header);
  EXPECT_EQ(voxels_of(open("a.mhd")), ramp(24));
  EXPECT_THAT(notices, HasSubstr("--spacing"));
  write_file(folder / "a.mhd", "ElementSpacing = 1,5 1,5 2\n" + header);
  EXPECT_THAT(refusal("a.mhd"), HasSubstr("'1,5' as its ElementSpacing"));
}

TEST_F(VolumeFiles, RealScansHaveTheSumsThatOtherReadersGive) {
  SKIP_WITHOUT_SHARED("data");
  const std::map<std::string, double> sums{{"scans/cta_avm.nii.gz", 49383836.67},
                                           {"formats/anatomical.nii", 284166082},
                                           {"formats/nrrd_detached/MRHeadResampled.nhdr", 30881749},
                                           {"scans/mra_aorta.mha", 593110274}};
  for (const auto& [name, sum] : sums) {
    const auto values = voxels_of(open(shared_path("data/" + name)));
    EXPECT_NEAR(std::accumulate(values.begin(), values.end(), 0.0), sum, 1) << name;
  }
}

}  // namespace
}  // namespace orisco::test
