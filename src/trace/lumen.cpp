#include "orisco/trace/lumen.h"

#include <numbers>

#include "orisco/numeric/statistics.h"

namespace orisco {

Vector3 Lumen::Section::towards(int wall_point) const {
  const double angle = 2 * std::numbers::pi * wall_point / wall_points;
  return std::cos(angle) * axes[0] + std::sin(angle) * axes[1];
}

double Lumen::Section::area() const {
  double squares = 0;
  std::ranges::for_each(radii, [&](double radius) { squares += radius * radius; });
  return std::numbers::pi * squares / wall_points;
}

double Lumen::Section::diameter() const {
  return 2 * std::sqrt(area() / std::numbers::pi);
}

Interval Lumen::Section::calipers() const {
  std::array<Vector3, wall_points> wall{};
  for (int i = 0; i < wall_points; ++i) {
    wall[i] = radii[i] * towards(i);
  }
  Interval widths{HUGE_VAL, 0};
  for (int i = 0; i < wall_points / 2; ++i) {
    const auto along = [across = towards(i)](const Vector3& point) { return dot(point, across); };
    const auto [first, last] = std::ranges::minmax(wall, {}, along);
    widths = {std::min(widths.low, along(last - first)),
              std::max(widths.high, along(last - first))};
  }
  return widths;
}

std::vector<double> reference_diameters(const Lumen& lumen) {
  constexpr std::size_t most_places = 200;
  std::vector<std::pair<double, double>> open;
  for (std::size_t i = 0; i < lumen.sections.size(); i += lumen.sections.size() / most_places + 1) {
    if (const Lumen::Section& section = lumen.sections[i]; section.area() > 0) {
      open.emplace_back(section.distance, section.diameter());
    }
  }
  const auto median_over_open = [&](const auto& value_of) {
    std::vector<float> values;
    for (const auto& [distance, diameter] : open) {
      if (const double value = value_of(distance, diameter); !std::isnan(value)) {
        values.push_back(static_cast<float>(value));
      }
    }
    return quantile(std::move(values), 0.5);
  };
  const double slope = median_over_open([&](double from, double first) {
    return median_over_open(
        [&](double to, double second) { return (second - first) / (to - from); });
  });
  const double start = median_over_open(
      [&](double distance, double diameter) { return diameter - slope * distance; });
  // A steep taper must not run on to nothing.
  const double least =
      open.empty() ? 0 : std::ranges::min(open, {}, &std::pair<double, double>::second).second;
  std::vector<double> references(lumen.sections.size());
  std::ranges::transform(lumen.sections, references.begin(), [&](const Lumen::Section& section) {
    return std::max(start + slope * section.distance, least);
  });
  return references;
}

LumenMeasures measure(const Lumen& lumen) {
  const std::vector<Lumen::Section>& sections = lumen.sections;
  const std::vector<double> references = reference_diameters(lumen);
  LumenMeasures measures{.length = sections.back().distance};
  measures.tortuosity = measures.length / length(sections.back().centre - sections.front().centre);
  double least_share = HUGE_VAL;
  double widest = 0;
  for (int i = 0; i < std::ssize(sections); ++i) {
    const Lumen::Section& section = sections[i];
    if (const double share = references[i] > 0 ? section.diameter() / references[i] : 0;
        share < least_share) {
      least_share = share;
      measures.narrowest = i;
    }
    if (const double width = section.calipers().high; width > widest) {
      widest = width;
      measures.widest = i;
    }
    if (section.finding == Lumen::Finding::no_lumen) {
      if (i == 0 || sections[i - 1].finding != Lumen::Finding::no_lumen) {
        measures.closed.push_back({section.distance, 0});
      }
      measures.closed.back().high = section.distance;
    }
  }
  measures.reference_diameter = references[measures.narrowest];
  measures.stenosis_by_diameter = std::max(1 - least_share, 0.0);
  measures.stenosis_by_area = std::max(1 - least_share * least_share, 0.0);
  return measures;
}

Network network_of(const Lumen& lumen) {
  Network network;
  network.nodes = {{lumen.sections.front().centre}, {lumen.sections.back().centre}};
  Network::Branch& branch = network.branches.emplace_back(Network::Branch{0, 1, {}});
  for (const Lumen::Section& section : lumen.sections) {
    const bool is_closed = section.finding == Lumen::Finding::no_lumen;
    branch.points.push_back(
        {section.centre, section.diameter() / 2, is_closed, is_closed ? 0.0 : 1.0});
  }
  return network;
}

}  // namespace orisco
