#include "render/wavelet_preview.h"

#include <algorithm>
#include <cmath>

#include "orisco/engine/scan.h"
#include "orisco/numeric/require.h"
#include "render/canvas.h"

namespace orisco::render {
namespace {

/// In pixels.
constexpr int width = 1000;
constexpr int margin = 20;
constexpr int legend_width = 190;
constexpr int legend_step = 24;
constexpr int title_height = 30;
constexpr int key_height = 46;

constexpr Colour paper{1, 1, 1};
constexpr Colour ink{0.1, 0.1, 0.1};
constexpr Colour rule{0.88, 0.88, 0.88};
/// Okabe and Ito's colours, which the colour-blind can tell apart.
constexpr std::array<Colour, 7> palette{{{0, 0.45, 0.7},
                                         {0.84, 0.37, 0},
                                         {0, 0.62, 0.45},
                                         {0.8, 0.47, 0.65},
                                         {0.9, 0.62, 0},
                                         {0.34, 0.71, 0.91},
                                         {0.6, 0.6, 0.6}}};

/// Blue at -1, white at 0 and red at 1.
Colour diverging(double value) {
  constexpr std::array<Colour, 5> stops{
      {{0.05, 0.22, 0.5}, {0.3, 0.6, 0.8}, paper, {0.9, 0.42, 0.3}, {0.5, 0.02, 0.1}}};
  const double place = 2 * (std::clamp(value, -1.0, 1.0) + 1);
  const int below = std::min(static_cast<int>(place), 3);
  return stops[below] + (place - below) * (stops[below + 1] - stops[below]);
}

void check(const std::vector<Curve>& curves, const std::vector<Cut>& cuts) {
  const auto finite = [](double value) { return std::isfinite(value); };
  for (const Curve& curve : curves) {
    require(curve.values.size() >= 2 && curve.values.size() == curves[0].values.size() &&
                std::ranges::all_of(curve.values, finite),
            "the curves need the same number, at least 2, of finite values");
  }
  for (const Cut& cut : cuts) {
    require(cut.width > 0 && cut.height > 0 &&
                std::ssize(cut.values) == std::ptrdiff_t{cut.width} * cut.height &&
                std::ranges::all_of(cut.values, finite),
            "the cut '", cut.title, "' needs a finite value for each of its pixels");
  }
}

Curve sum_of(const std::vector<Curve>& curves) {
  Curve sum{"sum", std::vector<double>(curves[0].values.size())};
  for (const Curve& curve : curves) {
    std::ranges::transform(sum.values, curve.values, sum.values.begin(), std::plus{});
  }
  return sum;
}

/// Holds 0 and all values, with a little room to spare.
Interval range_of(const std::vector<Curve>& curves) {
  Interval range{0, 0};
  for (const Curve& curve : curves) {
    const auto [low, high] = std::ranges::minmax(curve.values);
    range = {std::min(range.low, low), std::max(range.high, high)};
  }
  const double spare = range.high > range.low ? 0.05 * (range.high - range.low) : 1;
  return {range.low - spare, range.high + spare};
}

void draw_frame(Canvas& canvas, const Rectangle& area, const Colour& colour) {
  canvas.fill({area.x, area.y, area.width, 1}, colour);
  canvas.fill({area.x, area.y + area.height, area.width + 1, 1}, colour);
  canvas.fill({area.x, area.y, 1, area.height}, colour);
  canvas.fill({area.x + area.width, area.y, 1, area.height}, colour);
}

void draw_plot(Canvas& canvas, std::vector<Curve> curves, int height) {
  const bool summed = curves.size() > 1;
  if (summed) {
    curves.push_back(sum_of(curves));
  }
  const Rectangle area{70, 44, width - 70 - legend_width, height - 44 - 64};
  const int bottom = area.y + area.height;
  const Interval range = range_of(curves);
  const auto place = [&](double rho, double value) {
    return Point{area.x + 0.5 + rho * area.width,
                 bottom + 0.5 - (value - range.low) / (range.high - range.low) * area.height};
  };

  for (int tick = 0; tick <= 10; ++tick) {
    const int x = static_cast<int>(place(tick / 10.0, 0).x);
    canvas.fill({x, area.y, 1, area.height}, rule);
    canvas.fill({x, bottom, 1, 6}, ink);
    canvas.write(short_number(tick / 10.0), {1.0 * x, bottom + 18.0}, {ink, 14, Align::centre});
  }
  const double step = round_step((range.high - range.low) / 4);
  for (auto tick = static_cast<int>(range.low / step); tick * step <= range.high; ++tick) {
    const int y = static_cast<int>(place(0, tick * step).y);
    canvas.fill({area.x, y, area.width, 1}, tick == 0 ? 0.7 * rule : rule);
    canvas.fill({area.x - 5, y, 5, 1}, ink);
    canvas.write(short_number(tick * step), {area.x - 10.0, 1.0 * y}, {ink, 14, Align::right});
  }
  draw_frame(canvas, area, ink);
  const double centre = area.x + area.width / 2.0;
  canvas.write("Radial profiles", {centre, 24}, {ink, 16, Align::centre, true});
  canvas.write("rho: frequency over the radius of the ball", {centre, bottom + 42.0},
               {ink, 15, Align::centre});

  // The sum goes first, so that a curve that equals it still shows.
  for (std::size_t i = curves.size(); i-- > 0;) {
    const std::vector<double>& values = curves[i].values;
    std::vector<Point> points;
    for (std::size_t j = 0; j < values.size(); ++j) {
      points.push_back(
          place(static_cast<double>(j) / static_cast<double>(values.size() - 1), values[j]));
    }
    const bool is_sum = summed && i + 1 == curves.size();
    const Colour colour = is_sum ? ink : palette[i % palette.size()];
    const double thickness = is_sum ? 3.2 : 2;
    const Point key{area.x + area.width + 16.0, area.y + 12 + legend_step * static_cast<double>(i)};
    canvas.line(points, thickness, colour);
    canvas.line({key, {key.x + 24, key.y}}, thickness, colour);
    canvas.write(curves[i].label, {key.x + 32, key.y}, {ink}, legend_width - 52);
  }
}

void draw_cut(Canvas& canvas, const Cut& cut, int left, int top, int side) {
  const auto [low, high] = std::ranges::minmax(cut.values);
  const double peak = std::max(-low, high);
  const double step = 1.0 * std::max(cut.width, cut.height) / side;
  const Raster raster(cut.width, cut.height, cut.values, true);
  const Rectangle area{left, top + title_height, side, side};
  canvas.paint(area, [&](double x, double y) {
    const double value =
        raster.at(x * step + (cut.width - 1) / 2.0, y * step + (cut.height - 1) / 2.0).x;
    return diverging(peak > 0 ? value / peak : 0);
  });
  draw_frame(canvas, area, 0.7 * rule);
  canvas.write(cut.title, {left + side / 2.0, top + title_height / 2.0},
               {ink, 14, Align::centre, true}, side + margin / 2);
}

void draw_key(Canvas& canvas, int top) {
  constexpr int half = 130;
  const Rectangle bar{width / 2 - half, top, 2 * half, 12};
  canvas.paint(bar, [](double x, double /*y*/) { return diverging(x / half); });
  draw_frame(canvas, bar, 0.7 * rule);
  for (const int tick : {-1, 0, 1}) {
    canvas.write(short_number(tick), {width / 2.0 + tick * half, top + 25.0},
                 {ink, 14, Align::centre});
  }
  canvas.write("of each cut's largest magnitude", {width / 2.0 + half + 14, top + 6.0}, {ink});
}

}  // namespace

std::string wavelet_png(const std::vector<Curve>& curves, const std::vector<Cut>& cuts,
                        int columns) {
  check(curves, cuts);
  require(columns >= 1 && columns <= 12, "the columns must number 1 to 12, not ", columns);
  const int count = static_cast<int>(cuts.size());
  columns = std::clamp(count, 1, columns);
  const int side = std::min(320, (width - margin) / columns - margin);
  const int row_height = title_height + side + margin / 2;
  const int plot_height = curves.empty()
                              ? margin / 2
                              : std::max(440, 80 + legend_step * static_cast<int>(curves.size()));
  const int key_top = plot_height + (count + columns - 1) / columns * row_height + margin / 2;

  Canvas canvas(width, cuts.empty() ? plot_height : key_top + key_height, paper);
  if (!curves.empty()) {
    draw_plot(canvas, curves, plot_height);
  }
  const int left = (width + margin - columns * (side + margin)) / 2;
  for (int i = 0; i < count; ++i) {
    draw_cut(canvas, cuts[i], left + i % columns * (side + margin),
             plot_height + i / columns * row_height, side);
  }
  if (!cuts.empty()) {
    draw_key(canvas, key_top);
  }
  return canvas.png();
}

}  // namespace orisco::render
