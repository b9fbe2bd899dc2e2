#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "orisco/numeric/vector3.h"

namespace orisco::render {

/// Red, green and blue, from 0 to 1.
using Colour = Vector3;

/// In pixels, from the top left corner.
struct Point {
  double x;
  double y;
};

struct Rectangle {
  int x;
  int y;
  int width;
  int height;
};

enum class Align { left, centre, right };

struct Font {
  Colour colour;
  int size = 14;
  Align align = Align::left;
  bool bold = false;
};

/// Samples with one or three components each, x running fastest, that can be read in between.
class Raster {
 public:
  Raster(int width, int height, const std::vector<float>& samples, bool cubic);

  /// Zero more than half a step beyond the outer samples.
  Vector3 at(double x, double y) const;

 private:
  int width_;
  int height_;
  std::function<Vector3(double, double)> between_;
};

/// A picture that is drawn on without a display. What falls outside it is cut off.
class Canvas {
 public:
  Canvas(int width, int height, const Colour& background);

  void fill(const Rectangle& area, const Colour& colour);
  /// Colours each pixel by the place of its centre, measured from the area's centre with y up.
  void paint(const Rectangle& area, const std::function<Colour(double, double)>& colour_at);
  void line(const std::vector<Point>& points, double width, const Colour& colour);
  /// One line, centred in height on the anchor, and shortened in the middle to fit in `room`.
  void write(const std::string& text, const Point& anchor, const Font& font, int room = 10000);

  std::string png() const;

 private:
  void blend(int x, int y, const Colour& colour, double opacity);

  int width_;
  int height_;
  /// Red, green and blue. The first row is the lowest.
  std::vector<std::uint8_t> pixels_;
};

/// The largest of 1, 2 or 5 times a power of ten that is at most the positive `limit`.
double round_step(double limit);

/// A number to so many significant digits, but with all digits before the point up to a million.
std::string short_number(double value, int digits = 3);

}  // namespace orisco::render
