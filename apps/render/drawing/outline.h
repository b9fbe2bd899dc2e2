#pragma once

#include "render/drawing/sheet.h"

namespace orisco::render {

/// The outline of a mask in the three slices that hold most of it. A projection would hide a hole,
/// or a neighbour that was taken in.
class Outline {
 public:
  /// The mask is 0 or 1, on the scan's grid.
  Outline(const Scan& scan, const Scan& mask, Projections::Kind kind);
  Outline(const Outline&) = delete;
  Outline& operator=(const Outline&) = delete;

  Sheet::Column column(const std::string& title) const;

 private:
  Index3 planes_;
  Projections slices_;
  Projections cut_;
  Views views_;
};

}  // namespace orisco::render
