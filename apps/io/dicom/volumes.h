#pragma once

#include <memory>

#include "io/dicom/dicom_file.h"

/// Sorts the slices of a series into volumes, so that none is a mixture.
namespace orisco::io {

struct Slice {
  std::shared_ptr<const DicomFile> file;
  std::size_t index;

  const DicomFrame& frame() const { return file->frames[index]; }
};

/// Of one size and orientation.
using Slices = std::vector<Slice>;

struct Pass {
  Slices slices;
  /// Such as ", AcquisitionNumber 2"; empty if it is the only one.
  std::string trait;
};

/// Parts slices that were taken in several passes over the same range, unless those share all
/// their positions.
std::vector<Pass> passes_in(Slices slices);

struct Volumes {
  /// Of each plane.
  std::vector<Vector3> positions;
  /// Plane after plane, with the volume running fastest.
  Slices slices;
  /// The names of what tells the volumes apart.
  std::string difference;
};

/// The slices must have positions. Throws std::invalid_argument unless they fill whole volumes.
Volumes volumes_of(Slices pass);

}  // namespace orisco::io
