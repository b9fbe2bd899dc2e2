#include "render/pictures/distributions.h"

#include <algorithm>

#include "base/units.h"
#include "orisco/numeric/require.h"
#include "render/drawing/chart.h"

namespace orisco::render {
namespace {

/// In pixels.
constexpr int panel_width = 440;
constexpr int panel_height = 400;
constexpr int most_bars = 40;
/// The axis ends at this quantile, since a few long values would squeeze all others.
constexpr double shown_share = 0.99;

struct Distribution {
  std::string title;
  std::string horizontal;
  double least;
  /// Each value with what it weighs.
  std::vector<std::pair<double, double>> values{};
};

/// Of sorted values.
double weighted_quantile(const Distribution& distribution, double share) {
  double rest = 0;
  std::ranges::for_each(distribution.values, [&](const auto& one) { rest += share * one.second; });
  for (const auto& [value, weight] : distribution.values) {
    if ((rest -= weight) <= 0) {
      return value;
    }
  }
  return distribution.least;
}

void draw_histogram(Canvas& canvas, int left, Distribution distribution) {
  std::ranges::sort(distribution.values);
  const double span =
      std::max(weighted_quantile(distribution, shown_share) - distribution.least, 0.01);
  const double width = round_step(2.5 * span / most_bars);
  std::vector<double> bars(static_cast<std::size_t>(span / width) + 1);
  double beyond = 0;
  double all = 0;
  for (const auto& [value, weight] : distribution.values) {
    const auto bar = static_cast<std::size_t>((value - distribution.least) / width);
    (bar < bars.size() ? bars[bar] : beyond) += weight;
    all += weight;
  }
  const auto edge = [&](std::size_t bar) {
    return distribution.least + width * static_cast<double>(bar);
  };
  const chart::Axes axes{{left + 70, 44, panel_width - 90, panel_height - 130},
                         {edge(0), edge(bars.size())},
                         {0, all > 0 ? 1.08 * std::ranges::max(bars) : 1}};
  axes.draw(canvas, distribution.title, distribution.horizontal);
  for (std::size_t bar = 0; bar < bars.size(); ++bar) {
    const Point top = axes.place(edge(bar), bars[bar]);
    const Point foot = axes.place(edge(bar + 1), 0);
    const auto pixel = [](double place) { return static_cast<int>(place); };
    canvas.fill({pixel(top.x) + 1, pixel(top.y), pixel(foot.x) - pixel(top.x) - 1,
                 pixel(foot.y) - pixel(top.y)},
                chart::palette[0]);
  }
  const std::string median = text(
      "Median ", short_number(weighted_quantile(distribution, 0.5)),
      beyond > 0 ? text("; ", short_number(100 * beyond / all, 2), "% lie beyond the axis") : "");
  canvas.write(all > 0 ? median : "Nothing to show",
               {left + panel_width / 2.0 + 25, panel_height - 20.0},
               {chart::ink, 14, Align::centre});
}

}  // namespace

std::string distributions_png(const Network& network, double unit) {
  const std::string name = unit_name(unit);
  std::array<Distribution, 3> panels{
      {{"Length of vessel (" + name + "), by radius", "Radius (" + name + ")", 0},
       {"Branches, by length", "Length (" + name + ")", 0},
       {"Branches, by tortuosity", "Length over chord", 1}}};
  for (const Network::Branch& branch : network.branches) {
    for (std::size_t i = 1; i < branch.points.size(); ++i) {
      const Network::Point& a = branch.points[i - 1];
      const Network::Point& b = branch.points[i];
      if (!a.bridged && !b.bridged) {
        panels[0].values.emplace_back((a.radius + b.radius) / 2 / unit,
                                      length(b.position - a.position) / unit);
      }
    }
    const BranchMeasures measures = measure(branch);
    panels[1].values.emplace_back(measures.length / unit, 1);
    if (!std::isnan(measures.tortuosity)) {
      panels[2].values.emplace_back(measures.tortuosity, 1);
    }
  }
  Canvas canvas(3 * panel_width, panel_height, chart::paper);
  for (int i = 0; i < 3; ++i) {
    draw_histogram(canvas, i * panel_width, std::move(panels[i]));
  }
  return canvas.png();
}

}  // namespace orisco::render
