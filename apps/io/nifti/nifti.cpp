#include "io/nifti/nifti.h"

#include <nifti1.h>

#include "base/words.h"
#include "io/image/raw.h"
#include "io/nifti/geometry.h"
#include "io/nifti/second_header.h"
#include "io/system/gzip.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

/// The other file of a .hdr and .img pair: the one with that ending, in any case, or with .gz too.
fs::path partner(fs::path path, const std::string& ending) {
  if (has_ending(path, ".gz")) {
    path.replace_extension();
  }
  std::string capitals = ending;
  std::transform(ending.begin() + 1, ending.end(), capitals.begin() + 1,
                 [](char letter) { return static_cast<char>(letter - 'a' + 'A'); });
  for (const std::string& choice : {ending, capitals, ending + ".gz", capitals + ".GZ"}) {
    if (fs::path other = fs::path(path).replace_extension(choice); fs::exists(other)) {
      return other;
    }
  }
  return path.replace_extension(ending);
}

void set_type(RawData& data, int code) {
  using enum SampleType::Kind;
  static const std::map<int, SampleType> types{{DT_UINT8, {unsigned_integer, 1}},
                                               {DT_UINT16, {unsigned_integer, 2}},
                                               {DT_UINT32, {unsigned_integer, 4}},
                                               {DT_UINT64, {unsigned_integer, 8}},
                                               {DT_INT8, {signed_integer, 1}},
                                               {DT_INT16, {signed_integer, 2}},
                                               {DT_INT32, {signed_integer, 4}},
                                               {DT_INT64, {signed_integer, 8}},
                                               {DT_FLOAT32, {real, 4}},
                                               {DT_FLOAT64, {real, 8}},
                                               {DT_COMPLEX64, {real, 4}},
                                               {DT_COMPLEX128, {real, 8}},
                                               {DT_RGB24, {unsigned_integer, 1}},
                                               {DT_RGBA32, {unsigned_integer, 1}}};
  static const std::map<int, int> components{
      {DT_COMPLEX64, 2}, {DT_COMPLEX128, 2}, {DT_RGB24, 3}, {DT_RGBA32, 4}};
  require(types.contains(code), "has the NIfTI data type ", code,
          ", which is not supported; convert it to float32");
  data.type = types.at(code);
  data.components = components.contains(code) ? components.at(code) : 1;
}

/// Both versions of the header name their fields alike.
template <typename Header>
Geometry geometry_in(const Header& header, const auto& get) {
  Geometry geometry;
  for (int i = 0; i < 4; ++i) {
    geometry.pixdim[i] = get(header.pixdim[i]);
    geometry.sform[0][i] = get(header.srow_x[i]);
    geometry.sform[1][i] = get(header.srow_y[i]);
    geometry.sform[2][i] = get(header.srow_z[i]);
  }
  geometry.units = XYZT_TO_SPACE(get(header.xyzt_units));
  geometry.qform_code = get(header.qform_code);
  geometry.sform_code = get(header.sform_code);
  geometry.quaternion = {get(header.quatern_b), get(header.quatern_c), get(header.quatern_d)};
  geometry.offset = {get(header.qoffset_x), get(header.qoffset_y), get(header.qoffset_z)};
  return geometry;
}

/// By more than a tenth of a voxel at a corner.
bool forms_differ(Geometry geometry, const Index3& size) {
  if (geometry.sform_code <= 0 || geometry.qform_code <= 0) {
    return false;
  }
  const Placement by_sform = geometry.placement(size);
  geometry.sform_code = 0;
  const Placement by_qform = geometry.placement(size);
  double apart = length(by_sform.origin - by_qform.origin);
  double finest = HUGE_VAL;
  for (int axis = 0; axis < 3; ++axis) {
    apart += (size[axis] - 1) * length(by_sform.steps[axis] - by_qform.steps[axis]);
    finest = std::min(finest, length(by_sform.steps[axis]));
  }
  return apart > 0.1 * finest;
}

void place(Source& source, const Geometry& geometry, const Index3& size) {
  source.geometry = std::make_shared<Geometry>(geometry);
  source.placement = geometry.placement(size);
  source.is_placed = geometry.sform_code > 0 || geometry.qform_code > 0;
  source.units.stated.fill(geometry.unit());
  if (!source.is_placed) {
    source.notices.emplace_back("states no orientation, so left and right may be swapped");
  } else if (forms_differ(geometry, size)) {
    source.notices.emplace_back(
        "has a qform and an sform that differ; the sform is used, though some viewers take the "
        "qform");
  }
}

template <typename Header>
Source read_as(const fs::path& path, std::string_view bytes) {
  require(bytes.size() >= sizeof(Header),
          "is truncated within its header; copy or export it again");
  const auto header = load<Header>(bytes.data());
  const bool big_endian = header.sizeof_hdr != sizeof(Header);
  const auto get = [=](auto field) { return big_endian ? byte_swapped(field) : field; };
  const bool analyze = header.magic[0] != 'n' || (header.magic[1] != '+' && header.magic[1] != 'i');
  const bool detached = analyze || header.magic[1] == 'i';
  require(!detached || (!has_ending(path, ".nii") && !has_ending(path, ".nii.gz")),
          "lacks the mark of a whole NIfTI file; export it again");

  RawData data;
  set_type(data, get(header.datatype));
  data.type.big_endian = big_endian;
  const auto rank = get(header.dim[0]);
  require(rank >= 1 && rank <= 7, "claims ", rank, " dimensions; export it again");
  Index3 size{1, 1, 1};
  Source source;
  source.volumes = data.components;
  for (int axis = 0; axis < rank; ++axis) {
    const auto extent = static_cast<double>(get(header.dim[axis + 1]));
    if (axis < 3) {
      size[axis] = to_count(extent, "size");
    } else {
      source.volumes = to_count(source.volumes * extent, "number of volumes");
    }
  }
  Geometry geometry = geometry_in(header, get);
  if (analyze) {
    geometry.units = geometry.qform_code = geometry.sform_code = 0;
  }
  place(source, geometry, size);

  const double slope = get(header.scl_slope);
  const double intercept = get(header.scl_inter);
  if (slope != 0 && std::isfinite(slope) && data.components < 3) {
    data.scaling = {slope, std::isfinite(intercept) ? intercept : 0};
  }
  const auto offset = static_cast<double>(get(header.vox_offset));
  require(offset >= 0 && offset < 0x1p53, "has a damaged offset to its voxels; export it again");
  data.skip = std::max(static_cast<std::size_t>(offset), detached ? 0 : sizeof(Header) + 4);
  data.files = {detached ? partner(path, ".img") : path};
  data.compressed =
      detached ? has_ending(data.files[0], ".gz") : starts_as_gzip(File::open(path).peek(0, 2));
  source.format = analyze ? "Analyze" : "NIfTI";
  source.files = {path};
  attach(source, data);
  return source;
}

bool starts_with_size(std::string_view bytes, std::int32_t size) {
  return bytes.size() >= 4 && (load<std::int32_t>(bytes.data()) == size ||
                               load<std::int32_t>(bytes.data(), true) == size);
}

void set_geometry(nifti_1_header& header, const Geometry& geometry) {
  const auto single = [](double value) { return static_cast<float>(value); };
  std::ranges::fill(header.pixdim, 1.0F);
  std::ranges::transform(geometry.pixdim, header.pixdim, single);
  std::ranges::transform(geometry.sform[0], header.srow_x, single);
  std::ranges::transform(geometry.sform[1], header.srow_y, single);
  std::ranges::transform(geometry.sform[2], header.srow_z, single);
  header.xyzt_units = static_cast<char>(geometry.units);
  header.qform_code = static_cast<short>(geometry.qform_code);
  header.sform_code = static_cast<short>(geometry.sform_code);
  header.quatern_b = single(geometry.quaternion[0]);
  header.quatern_c = single(geometry.quaternion[1]);
  header.quatern_d = single(geometry.quaternion[2]);
  header.qoffset_x = single(geometry.offset[0]);
  header.qoffset_y = single(geometry.offset[1]);
  header.qoffset_z = single(geometry.offset[2]);
}

std::string first_bytes(const File& file) {
  const bool compressed = starts_as_gzip(file.peek(0, 2));
  std::string bytes(sizeof(SecondHeader), '\0');
  bytes.resize(
      Stream(file.duplicate(file.name()), 0, compressed).read_some(bytes.data(), bytes.size()));
  return bytes;
}

}  // namespace

bool is_nifti(const File& file) {
  const std::string bytes = first_bytes(file);
  const bool is_second = starts_with_size(bytes, sizeof(SecondHeader));
  const std::size_t mark =
      is_second ? offsetof(SecondHeader, magic) : offsetof(nifti_1_header, magic);
  // MRC starts with its width, which may be the same number.
  const bool is_meant =
      bytes.size() <= mark + 4 || bytes[mark] == 'n' ||
      std::ranges::any_of(std::array{".nii", ".nii.gz", ".hdr", ".hdr.gz"},
                          [&](const char* ending) { return has_ending(file.name(), ending); });
  return is_meant && (is_second || starts_with_size(bytes, sizeof(nifti_1_header)));
}

Source read_nifti(const fs::path& path, const ReadOptions& /*options*/) {
  const bool is_data = has_ending(path, ".img") || has_ending(path, ".img.gz");
  const fs::path header = is_data ? partner(path, ".hdr") : path;
  const File file = File::open(header);
  require(is_nifti(file), "has no NIfTI or Analyze header; export it again");
  const std::string bytes = first_bytes(file);
  return starts_with_size(bytes, sizeof(nifti_1_header)) ? read_as<nifti_1_header>(header, bytes)
                                                         : read_as<SecondHeader>(header, bytes);
}

std::string nifti_header(const OutputHeader& header, const std::string& /*data_file*/) {
  using enum OutputHeader::Kind;
  const Index3& size = header.grid.size;
  std::array<int, 8> dim{3, size[0], size[1], size[2], 1, 1, 1, 1};
  nifti_1_header fields{};
  if (header.kind == series) {
    dim[0] = 4;
    dim[4] = header.volumes;
  } else if (header.kind == vectors) {
    // ITK takes the components of this intent as they are, in LPS.
    fields.intent_code = NIFTI_INTENT_VECTOR;
    dim[0] = 5;
    dim[5] = 3;
  }
  require(std::ranges::max(dim) <= INT16_MAX, "would have ", std::ranges::max(dim),
          " entries along one axis, but NIfTI allows ", INT16_MAX, "; write .nrrd instead");
  std::ranges::transform(dim, fields.dim, [](int extent) { return static_cast<short>(extent); });
  fields.sizeof_hdr = sizeof(fields);
  fields.regular = 'r';
  fields.datatype = header.kind == labels ? DT_UINT8 : DT_FLOAT32;
  fields.bitpix = header.kind == labels ? 8 : 32;
  fields.vox_offset = sizeof(fields) + 4;
  fields.scl_slope = 1;
  const bool known = header.geometry && header.geometry->describes(header.grid);
  set_geometry(fields, known ? *header.geometry : Geometry::of(header.grid));
  std::ranges::copy(one_line(header.comment, sizeof(fields.descrip) - 1), fields.descrip);
  std::ranges::copy("n+1", fields.magic);
  return std::string(reinterpret_cast<const char*>(&fields), sizeof(fields)).append(4, '\0');
}

}  // namespace orisco::io
