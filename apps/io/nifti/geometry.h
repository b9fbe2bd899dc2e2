#pragma once

#include "io/image/placement.h"

namespace orisco::io {

/// The fields of a NIfTI header that place the image, in RAS.
struct Geometry {
  /// pixdim[0] to pixdim[3]: the handedness and the spacing.
  std::array<double, 4> pixdim{};
  int units = 0;
  int qform_code = 0;
  int sform_code = 0;
  /// b, c and d.
  std::array<double, 3> quaternion{};
  std::array<double, 3> offset{};
  std::array<std::array<double, 4>, 3> sform{};
  /// The grid that these fields were read as.
  Grid grid;

  /// With the same qform and sform, in millimetres.
  static Geometry of(const Grid& grid);

  /// The length of its unit in millimetres.
  double unit() const;
  /// As nibabel has it: the sform if there is one, else the qform, else centred, with x to the
  /// left.
  Placement placement(const Index3& size) const;
  bool describes(const Grid& other) const;
};

}  // namespace orisco::io
