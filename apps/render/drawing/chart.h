#pragma once

#include "orisco/engine/scan.h"
#include "render/drawing/canvas.h"

/// Plots with axes, on white.
namespace orisco::render::chart {

inline constexpr Colour paper{1, 1, 1};
inline constexpr Colour ink{0.1, 0.1, 0.1};
inline constexpr Colour rule{0.88, 0.88, 0.88};
/// Okabe and Ito's colours, which the colour-blind can tell apart.
inline constexpr std::array<Colour, 7> palette{{{0, 0.45, 0.7},
                                                {0.84, 0.37, 0},
                                                {0, 0.62, 0.45},
                                                {0.8, 0.47, 0.65},
                                                {0.9, 0.62, 0},
                                                {0.34, 0.71, 0.91},
                                                {0.6, 0.6, 0.6}}};

void draw_frame(Canvas& canvas, const Rectangle& area, const Colour& colour);

struct Axes {
  Point place(double horizontal, double vertical) const;
  /// The grid, the ticks and the frame; a title above, and what the horizontal axis shows below.
  void draw(Canvas& canvas, const std::string& title, const std::string& horizontal) const;

  Rectangle area;
  /// Neither may be empty.
  Interval x;
  Interval y;
};

}  // namespace orisco::render::chart
