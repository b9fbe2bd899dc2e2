#pragma once

#include <cstdint>

#include "io/dicom/dicom_layout.h"
#include "io/dicom/traits.h"
#include "io/image/samples.h"

namespace orisco::io {

/// One plane of a DICOM file. Lengths are in millimetres.
struct DicomFrame {
  std::optional<Vector3> position;
  /// The directions along a row and down a column.
  std::array<Vector3, 2> axes{{{1, 0, 0}, {0, 1, 0}}};
  std::optional<std::array<double, 2>> spacing;
  /// The stated distance to the next slice, or else the thickness, or 0.
  double step = 0;
  double thickness = 0;
  Scaling scaling;
  /// Numbers the volumes: time, echo, acquisition, instance.
  std::array<double, 4> order{};
  std::array<TraitValue, io::traits.size()> traits;
};

/// What is needed of a DICOM image. Nothing about the patient is kept.
struct DicomFile {
  std::filesystem::path path;
  DicomLayout layout;
  std::string instance_uid;
  std::string series_uid;
  std::string series_number;
  /// The modality and the series' description.
  std::string description;
  int columns = 0;
  int rows = 0;
  SampleType type;
  int bits_stored = 0;
  int high_bit = 0;
  /// Why its pixels cannot be used, if they cannot. It reads on from the file's name.
  std::string obstacle;
  std::vector<DicomFrame> frames;
};

/// Returns nothing unless the file is a DICOM image. Throws InputError.
std::optional<DicomFile> read_dicom_file(const std::filesystem::path& path);

/// The stored numbers of a frame: little-endian, without the bits that are no part of them.
/// Throws InputError.
std::string decode_frame(const DicomFile& file, std::size_t frame);

}  // namespace orisco::io
