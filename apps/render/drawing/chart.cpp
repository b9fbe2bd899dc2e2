#include "render/drawing/chart.h"

#include <cmath>

namespace orisco::render::chart {
namespace {

/// Round values, about so many pixels apart or more.
std::vector<double> ticks(Interval range, int pixels, int apart) {
  const double step = round_step(2 * (range.high - range.low) * apart / pixels);
  std::vector<double> values;
  for (auto tick = std::llround(std::ceil(range.low / step - 1e-9));
       static_cast<double>(tick) * step <= range.high + 1e-9 * step; ++tick) {
    values.push_back(static_cast<double>(tick) * step);
  }
  return values;
}

}  // namespace

void draw_frame(Canvas& canvas, const Rectangle& area, const Colour& colour) {
  canvas.fill({area.x, area.y, area.width, 1}, colour);
  canvas.fill({area.x, area.y + area.height, area.width + 1, 1}, colour);
  canvas.fill({area.x, area.y, 1, area.height}, colour);
  canvas.fill({area.x + area.width, area.y, 1, area.height}, colour);
}

Point Axes::place(double horizontal, double vertical) const {
  return {area.x + 0.5 + (horizontal - x.low) / (x.high - x.low) * area.width,
          area.y + area.height + 0.5 - (vertical - y.low) / (y.high - y.low) * area.height};
}

void Axes::draw(Canvas& canvas, const std::string& title, const std::string& horizontal) const {
  const int bottom = area.y + area.height;
  for (const double tick : ticks(x, area.width, 55)) {
    const int at = static_cast<int>(place(tick, 0).x);
    canvas.fill({at, area.y, 1, area.height}, rule);
    canvas.fill({at, bottom, 1, 6}, ink);
    canvas.write(short_number(tick, 4), {1.0 * at, bottom + 18.0}, {ink, 14, Align::centre});
  }
  for (const double tick : ticks(y, area.height, 40)) {
    const int at = static_cast<int>(place(0, tick).y);
    canvas.fill({area.x, at, area.width, 1}, tick == 0 ? 0.7 * rule : rule);
    canvas.fill({area.x - 5, at, 5, 1}, ink);
    canvas.write(short_number(tick, 4), {area.x - 10.0, 1.0 * at}, {ink, 14, Align::right});
  }
  draw_frame(canvas, area, ink);
  const double centre = area.x + area.width / 2.0;
  canvas.write(title, {centre, area.y - 20.0}, {ink, 16, Align::centre, true});
  canvas.write(horizontal, {centre, bottom + 42.0}, {ink, 15, Align::centre});
}

}  // namespace orisco::render::chart
