#include "orisco/trace/trace.h"

#include <numbers>

#include "orisco/engine/placing.h"
#include "orisco/engine/resample/between.h"
#include "orisco/numeric/require.h"
#include "orisco/trace/route.h"
#include "orisco/trace/sections.h"
#include "orisco/trace/warnings.h"
#include "orisco/vessel/settings.h"

namespace orisco {
namespace {

using engine::Lattice;
using tracing::Click;
using tracing::Surroundings;

/// In voxels around the points: the first box, which grows while a better way may lie beyond it.
constexpr double first_margin = 45;
constexpr int most_growths = 2;
constexpr double shortest_trace = 2;
/// Of the progress.
constexpr double after_survey = 0.1;
constexpr double after_routes = 0.8;

Box box_around_all(const std::vector<Vector3>& points, const Grid& grid, double margin) {
  const Lattice lattice(grid);
  Box box = lattice.box_around(lattice.from_physical(points.front(), grid), margin);
  for (const Vector3& point : points) {
    box = hull(box, lattice.box_around(lattice.from_physical(point, grid), margin));
  }
  return box;
}

/// Throws for a point that is of no use, and tells if it may have been given in RAS.
[[noreturn]] void refuse_point(const Vector3& point, const char* fault, const Scan& scan,
                               const VesselnessSettings& settings, Execution execution) {
  const Vector3 twin{-point.x, -point.y, point.z};
  execution.progress = nullptr;
  const bool twin_is_vessel =
      engine::lies_within(twin, scan.grid) &&
      Click(Surroundings(scan, settings, box_around_all({twin}, scan.grid, 8), execution),
            Lattice(scan.grid).from_physical(twin, scan.grid))
          .is_likely;
  throw std::invalid_argument(text(
      "the point ", point.x, ' ', point.y, ' ', point.z, " lies ", fault,
      twin_is_vessel
          ? text("; read as RAS it lies in a vessel, so give ", twin.x, ' ', twin.y, ' ', twin.z)
          : "; positions are in LPS"));
}

/// Of the scan within a section's wall, at points that share its area evenly.
double mean_intensity(const Lumen::Section& section, const Scan& scan) {
  constexpr int rings = 4;
  const Lattice lattice(scan.grid);
  const Vector3 centre = lattice.from_physical(section.centre, scan.grid);
  const engine::Volume<float> near(lattice.box_around(
      lattice.clamped(centre), std::ranges::max(section.radii) / lattice.unit + 1));
  scan.read(near);
  double sum = 0;
  int count = 0;
  for (int i = 0; i < rings * Lumen::wall_points; ++i) {
    const int wall_point = i / rings;
    const double radius =
        std::sqrt((i % rings + 0.5) / rings) * section.radii[wall_point] / lattice.unit;
    const double value = value_between(
        near, lattice, centre + radius * scan.grid.from_physical(section.towards(wall_point)));
    sum += std::isfinite(value) ? value : 0;
    count += std::isfinite(value) ? 1 : 0;
  }
  return sum / count;
}

Lumen lumen_of(const std::vector<tracing::Station>& stations, const Scan& scan) {
  constexpr int sectors = lumen::EllipseFit::sectors;
  const Lattice lattice(scan.grid);
  Lumen result;
  const double handedness =
      dot(cross(scan.grid.axes[0], scan.grid.axes[1]), scan.grid.axes[2]) > 0 ? 1 : -1;
  for (const auto& [position, axes, fit, finding] : stations) {
    Lumen::Section section{
        .centre = lattice.to_physical(position, scan.grid),
        .axes = {scan.grid.to_physical(axes[0]), handedness * scan.grid.to_physical(axes[1])},
        .finding = finding};
    for (int i = 0; i < Lumen::wall_points && finding != Lumen::Finding::no_lumen; ++i) {
      const double turn = 1 + handedness * i / Lumen::wall_points;
      const auto before = static_cast<int>(turn * sectors);
      const double bulge = std::lerp(fit.bulges[before % sectors],
                                     fit.bulges[(before + 1) % sectors], turn * sectors - before);
      section.radii[i] =
          lattice.unit * lumen::radius_at(fit.shape, 2 * std::numbers::pi * turn) * std::exp(bulge);
    }
    if (!result.sections.empty()) {
      section.distance =
          result.sections.back().distance + length(section.centre - result.sections.back().centre);
    }
    section.mean_intensity = mean_intensity(section, scan);
    result.sections.push_back(section);
  }
  const int last = static_cast<int>(stations.size()) - 1;
  for (int i = 0; i <= last; ++i) {
    constexpr int reach = 3;
    const Lumen::Section& a = result.sections[std::max(i - reach, 0)];
    const Lumen::Section& b = result.sections[std::min(i + reach, last)];
    const double chord = length(cross(a.axes[0], a.axes[1]) - cross(b.axes[0], b.axes[1]));
    result.sections[i].curvature =
        2 * std::asin(std::min(chord / 2, 1.0)) / (b.distance - a.distance);
  }
  return result;
}

}  // namespace

Lumen trace(const Scan& scan, const VesselnessSettings& settings,
            const std::vector<Vector3>& points, const Execution& execution) {
  check(settings, scan.grid);
  require(points.size() >= 2, "a trace takes at least two points, but got ", points.size());
  require(!vessel::is_weighted(vessel::explicit_settings(settings)),
          "the weighted measure cannot trace; leave out its settings");
  const VesselnessSettings used =
      complete(settings, scan, engine::part_of(execution, 0, after_survey));
  const Lattice lattice(scan.grid);
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!engine::lies_within(points[i], scan.grid)) {
      refuse_point(points[i], "outside the scan", scan, used, execution);
    }
    require(i == 0 || length(points[i] - points[i - 1]) >= shortest_trace * lattice.unit, "points ",
            i, " and ", i + 1, " lie within two voxels of each other");
  }
  Box last_box;
  for (int growths = 0;; ++growths) {
    // Each try takes half of the progress that is left for them.
    const auto share = [](int tries) {
      return std::lerp(after_routes, after_survey, std::pow(0.5, tries));
    };
    const Box box = box_around_all(points, scan.grid, first_margin * std::pow(2.5, growths));
    const Surroundings around(scan, used, box,
                              engine::part_of(execution, share(growths), share(growths + 1)));
    std::vector<Click> clicks;
    for (const Vector3& point : points) {
      const Click& click = clicks.emplace_back(around, lattice.from_physical(point, scan.grid));
      if (!(click.is_likely || click.is_beside_a_vessel || click.stands_out) ||
          !(click.level > click.background)) {
        refuse_point(point, "in no vessel", scan, used, execution);
      }
    }
    engine::Scheduler routing(engine::part_of(execution, share(growths + 1), share(growths + 1)));
    const tracing::Route route = find_route(around, clicks, routing);
    const bool room_was_of_no_use = std::ranges::all_of(route.path, [&](const lumen::Sample& at) {
      return engine::holds(last_box, lattice.nearest(at.position));
    });
    if (route.wants_more_room && !room_was_of_no_use && growths < most_growths) {
      last_box = box;
      continue;
    }
    require(length_of(route.path) >= shortest_trace,
            "the points lie in one cross-section of the vessel");
    engine::Scheduler fitting(engine::part_of(execution, after_routes, 1));
    Lumen lumen = lumen_of(fit_sections(around, route.path, clicks, fitting), scan);
    lumen.warnings = warnings_for(lumen, scan.grid, route.path, clicks, around);
    fitting.finish();
    return lumen;
  }
}

}  // namespace orisco
