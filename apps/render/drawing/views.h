#pragma once

#include <string>

#include "orisco/engine/scan.h"
#include "render/drawing/canvas.h"
#include "render/drawing/projections.h"

namespace orisco::render {

inline constexpr Colour dark_paper{0.13, 0.14, 0.16};
inline constexpr Colour light_ink{0.94, 0.94, 0.94};
inline constexpr Colour faint_ink{0.65, 0.68, 0.72};

/// A view along an index axis, turned to be as near as it can to how radiologists hang it.
struct Sight {
  std::string name;
  int axis;
  /// In LPS.
  Vector3 right;
  Vector3 up;
};

/// A mask that is drawn over an image of the same grid.
struct Overlay {
  const Projections* mask = nullptr;
  /// An outline hides nothing in a slice, but would clutter a projection.
  enum class Style { tint, outline } style = Style::tint;
};

/// An axial, a coronal and a sagittal view of one image, all at one scale.
class Views {
 public:
  /// In pixels. The rim around a view holds its labels.
  static constexpr int rim = 28;
  static constexpr int width = Projections::shown_pixels + 2 * rim;

  /// The projections must outlive it.
  Views(const Projections& projections, Interval window, Overlay overlay = {});

  int height(int row) const;
  const Sight& sight(int row) const { return sights_[row]; }
  /// Where a physical position shows, in a view that is drawn in the panel.
  Point place(const Vector3& position, int row, const Rectangle& panel) const;

  /// What the views show, in a line.
  std::string caption() const;
  void draw(Canvas& canvas, int row, const Rectangle& panel) const;
  /// The scale bar, and the key to any colours.
  void draw_key(Canvas& canvas, const Rectangle& area) const;

 private:
  /// What shows at a point, which is in pixels from the view's centre with y up.
  using Picture = std::function<Colour(double, double)>;
  Picture picture(const Projections& projections, Interval window, int row) const;

  const Projections& projections_;
  const Grid& grid_;
  Interval window_;
  Overlay overlay_;
  std::array<Sight, 3> sights_{};
  /// The side of a pixel, in the unit of the spacing.
  double pixel_ = 0;
};

/// In millimetres, or below a tenth of one in microns.
std::string length_label(double millimetres);

}  // namespace orisco::render
