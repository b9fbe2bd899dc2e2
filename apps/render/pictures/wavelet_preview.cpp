#include "render/pictures/wavelet_preview.h"

#include <algorithm>
#include <cmath>

#include "orisco/engine/scan.h"
#include "orisco/numeric/require.h"
#include "render/drawing/chart.h"

namespace orisco::render {
namespace {

/// In pixels.
constexpr int width = 1000;
constexpr int margin = 20;
constexpr int legend_width = 190;
constexpr int legend_step = 24;
constexpr int title_height = 30;
constexpr int key_height = 46;

using namespace chart;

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

void draw_plot(Canvas& canvas, std::vector<Curve> curves, int height) {
  const bool summed = curves.size() > 1;
  if (summed) {
    curves.push_back(sum_of(curves));
  }
  const Rectangle area{70, 44, width - 70 - legend_width, height - 44 - 64};
  const Axes axes{area, {0, 1}, range_of(curves)};
  axes.draw(canvas, "Radial profiles", "rho: frequency over the radius of the ball");

  // The sum goes first, so that a curve that equals it still shows.
  for (std::size_t i = curves.size(); i-- > 0;) {
    const std::vector<double>& values = curves[i].values;
    std::vector<Point> points;
    for (std::size_t j = 0; j < values.size(); ++j) {
      points.push_back(
          axes.place(static_cast<double>(j) / static_cast<double>(values.size() - 1), values[j]));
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
