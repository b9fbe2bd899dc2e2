#pragma once

#include <array>
#include <cstdint>

namespace orisco::io {

#pragma pack(push, 1)
/// The header of NIfTI-2, which ITK's copy of the NIfTI library lacks. The fields have the names
/// of those in nifti_1_header.
struct SecondHeader {
  std::int32_t sizeof_hdr;
  std::array<char, 8> magic;
  std::int16_t datatype, bitpix;
  std::array<std::int64_t, 8> dim;
  double intent_p1, intent_p2, intent_p3;
  std::array<double, 8> pixdim;
  std::int64_t vox_offset;
  double scl_slope, scl_inter, cal_max, cal_min, slice_duration, toffset;
  std::int64_t slice_start, slice_end;
  std::array<char, 80> descrip;
  std::array<char, 24> aux_file;
  std::int32_t qform_code, sform_code;
  double quatern_b, quatern_c, quatern_d, qoffset_x, qoffset_y, qoffset_z;
  std::array<double, 4> srow_x, srow_y, srow_z;
  std::int32_t slice_code, xyzt_units, intent_code;
  std::array<char, 32> unread;
};
#pragma pack(pop)
static_assert(sizeof(SecondHeader) == 540);

}  // namespace orisco::io
