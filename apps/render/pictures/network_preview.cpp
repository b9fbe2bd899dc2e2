#include "render/pictures/network_preview.h"

#include "orisco/numeric/statistics.h"
#include "render/drawing/outline.h"
#include "render/drawing/window.h"

namespace orisco::render {
namespace {

/// From blue for thin vessels to red for wide ones, in even steps of the logarithm.
class RadiusColours {
 public:
  explicit RadiusColours(const Network& network) {
    std::vector<float> radii;
    for (const Network::Branch& branch : network.branches) {
      for (const Network::Point& point : branch.points) {
        radii.push_back(static_cast<float>(point.radius));
      }
    }
    range_.low = quantile(radii, 0.02);
    range_.high = std::max(quantile(radii, 0.995), 1.5 * range_.low);
  }

  double share_of(double radius) const {
    return std::clamp(std::log(radius / range_.low) / std::log(range_.high / range_.low), 0.0, 1.0);
  }

  static Colour at(double share) {
    constexpr std::array<Colour, 5> stops{
        {{0.3, 0.45, 1}, {0.1, 0.85, 0.95}, {0.35, 0.95, 0.3}, {1, 0.85, 0.1}, {1, 0.2, 0.15}}};
    const double place = share * (stops.size() - 1);
    const auto below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
    return stops[below] + (place - static_cast<double>(below)) * (stops[below + 1] - stops[below]);
  }

  void draw_key(Canvas& canvas, const Rectangle& area) const {
    const Rectangle bar{area.x + area.width - 220, area.y + area.height / 2 - 5, 120, 10};
    canvas.paint(bar, [&](double x, double /*y*/) { return at(x / bar.width + 0.5); });
    const double middle = area.y + area.height / 2.0;
    canvas.write(length_label(range_.low), {bar.x - 6.0, middle}, {light_ink, 14, Align::right});
    canvas.write(length_label(range_.high), {bar.x + bar.width + 6.0, middle}, {light_ink});
  }

 private:
  Interval range_{};
};

}  // namespace

std::string preview_png(const Projections& input, const Network& network, const Scan& voxels,
                        const Scan& mask) {
  const Interval window = scan_window(input);
  const Views scan(input, window);
  const Views dimmed(input, {window.low, window.low + 1.8 * (window.high - window.low)});
  const Outline outline(voxels, mask, input.kind());
  Sheet sheet({{"Input", scan.caption(), scan},
               {"Network", "Coloured by radius; white where a gap was closed", dimmed},
               outline.column("Outline of the mask that was traced")});
  if (network.branches.empty()) {
    return sheet.canvas().png();
  }
  const RadiusColours colours(network);
  colours.draw_key(sheet.canvas(), sheet.panel(1, 3));
  // Wide vessels come last, to lie on top.
  std::vector<std::pair<double, const Network::Branch*>> branches;
  for (const Network::Branch& branch : network.branches) {
    branches.emplace_back(measure(branch).mean_radius, &branch);
  }
  std::ranges::sort(branches);
  for (int row = 0; row < 3; ++row) {
    const auto place = [&](const Network::Point& point) {
      return dimmed.place(point.position, row, sheet.panel(1, row));
    };
    for (const auto& [radius, branch] : branches) {
      for (std::size_t i = 1; i < branch->points.size(); ++i) {
        const Network::Point& point = branch->points[i];
        const double share = colours.share_of(point.radius);
        sheet.canvas().line({place(branch->points[i - 1]), place(point)}, 0.9 + share,
                            point.bridged ? light_ink : RadiusColours::at(share));
      }
    }
  }
  return sheet.canvas().png();
}

}  // namespace orisco::render
