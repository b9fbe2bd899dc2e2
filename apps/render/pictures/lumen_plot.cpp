#include "render/pictures/lumen_plot.h"

#include "base/units.h"
#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "render/drawing/chart.h"

namespace orisco::render {
namespace {

/// In pixels.
constexpr int plot_left = 80;
constexpr int plot_width = 1100;
constexpr int cut_height = 170;
constexpr int cut_gap = 10;
constexpr int graph_height = 260;

std::vector<Point> curve_of(const Lumen& lumen, const chart::Axes& axes, double unit,
                            const std::function<double(const Lumen::Section&)>& value_of) {
  std::vector<Point> points;
  for (const Lumen::Section& section : lumen.sections) {
    points.push_back(axes.place(section.distance / unit, value_of(section) / unit));
  }
  return points;
}

/// Through the line, along one of the sections' axes.
void draw_cut(Canvas& canvas, const Lumen& lumen, const Scan& straightened, int axis, double unit) {
  Box box = straightened.grid.box();
  const int half = box.size(0) / 2;
  box.begin[1 - axis] = half;
  box.end[1 - axis] = half + 1;
  std::vector<float> greys(box.count());
  straightened.read({greys.data(), box});
  std::vector<float> finite;
  std::ranges::copy_if(greys, std::back_inserter(finite),
                       [](float grey) { return std::isfinite(grey); });
  std::vector<float> of_lumen;
  for (int z = 0; z < box.size(2); ++z) {
    if (const float grey = greys[z * (2 * half + 1) + half]; std::isfinite(grey)) {
      of_lumen.push_back(grey);
    }
  }
  const double black = quantile(finite, 0.25);
  const double white = quantile(of_lumen, 0.5);
  std::ranges::transform(greys, greys.begin(), [&](float grey) {
    return static_cast<float>(
        std::isfinite(grey) && white != black ? 0.1 + 0.55 * (grey - black) / (white - black) : 0);
  });
  const Raster raster(2 * half + 1, box.size(2), greys, true);
  const double reach = half * straightened.grid.spacing[0] / unit;
  const chart::Axes axes{
      {plot_left, cut_gap + axis * (cut_height + cut_gap), plot_width, cut_height},
      {0, lumen.sections.back().distance / unit},
      {-reach, reach}};
  canvas.paint(axes.area, [&](double x, double y) {
    const double grey =
        raster.at(half * (1 + 2 * y / cut_height), (x / plot_width + 0.5) * (box.size(2) - 1)).x;
    return std::clamp(grey, 0.0, 1.0) * chart::paper;
  });
  for (const int side : {0, 1}) {
    const int wall_point = (axis + 2 * side) * Lumen::wall_points / 4;
    canvas.line(
        curve_of(lumen, axes, unit,
                 [=](const Lumen::Section& s) { return (1 - 2 * side) * s.radii[wall_point]; }),
        1.2, chart::palette[4]);
  }
  canvas.write(short_number(2 * reach) + ' ' + unit_name(unit),
               {plot_left - 6.0, axes.place(0, 0).y}, {chart::ink, 14, Align::right});
}

}  // namespace

std::string lumen_png(const Lumen& lumen, const Scan& straightened, double unit) {
  constexpr int graph_top = 2 * (cut_height + cut_gap) + 50;
  Canvas canvas(plot_left + plot_width + 30, graph_top + graph_height + 90, chart::paper);
  draw_cut(canvas, lumen, straightened, 0, unit);
  draw_cut(canvas, lumen, straightened, 1, unit);

  const LumenMeasures measures = measure(lumen);
  const std::vector<double> references = reference_diameters(lumen);
  const double top =
      std::max(lumen.sections[measures.widest].calipers().high, straightened.grid.spacing[0]);
  const chart::Axes axes{{plot_left, graph_top, plot_width, graph_height},
                         {0, measures.length / unit},
                         {0, 1.2 * top / unit}};
  const std::string name = unit_name(unit);
  axes.draw(canvas, text("Diameter (", name, ')'), text("Distance along the line (", name, ')'));
  const auto draw = [&](double width, int colour,
                        const std::function<double(const Lumen::Section&)>& value_of) {
    canvas.line(curve_of(lumen, axes, unit, value_of), width, chart::palette[colour]);
  };
  draw(1.2, 6, [&](const Lumen::Section& s) { return references[&s - lumen.sections.data()]; });
  draw(1.2, 5, [](const Lumen::Section& s) { return s.calipers().low; });
  draw(1.2, 5, [](const Lumen::Section& s) { return s.calipers().high; });
  draw(2.5, 0, &Lumen::Section::diameter);
  for (const Lumen::Section& section : lumen.sections) {
    if (section.finding != Lumen::Finding::measured) {
      const Point foot = axes.place(section.distance / unit, 0);
      canvas.line({foot, {foot.x, foot.y - 10}}, 3, chart::palette[3]);
    }
  }
  const Lumen::Section& narrowest = lumen.sections[measures.narrowest];
  const double x = axes.place(narrowest.distance / unit, 0).x;
  canvas.line({{x, cut_gap}, {x, graph_top - 40}}, 1, chart::palette[1]);
  canvas.line({{x, graph_top}, {x, graph_top + graph_height}}, 1.5, chart::palette[1]);
  const bool is_left = x < plot_left + plot_width / 2.0;
  canvas.write(text("Narrowest: ", short_number(narrowest.diameter() / unit), ' ', name,
                    ", a stenosis of ", std::lround(100 * measures.stenosis_by_diameter), '%'),
               {x + (is_left ? 8 : -8), graph_top + 16},
               {chart::palette[1], 15, is_left ? Align::left : Align::right});
  canvas.write(
      "Dark blue: of equal area.  Light blue: least and greatest.  Grey: the reference.  Pink: not "
      "measured.",
      {plot_left + plot_width / 2.0, graph_top + graph_height + 72},
      {chart::ink, 14, Align::centre});
  return canvas.png();
}

}  // namespace orisco::render
