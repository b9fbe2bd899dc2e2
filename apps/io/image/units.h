#pragma once

#include <algorithm>
#include <array>

namespace orisco::io {

/// The units, in millimetres, in which a file states its lengths along x, y and z.
struct Units {
  std::array<double, 3> stated{1, 1, 1};
  /// ITK and Slicer take the numbers of some formats for millimetres, whatever the unit.
  bool ignored_by_itk = false;

  double finest() const { return std::ranges::min(stated); }
  bool are_millimetres() const { return stated == Units().stated; }
  /// Those in which a NRRD or MetaImage file overlays this one there.
  Units for_overlay() const { return ignored_by_itk ? *this : Units(); }
};

}  // namespace orisco::io
