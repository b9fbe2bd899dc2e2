#include "orisco/segment/segment.h"

#include "orisco/engine/components.h"
#include "orisco/engine/schedule/read_ahead.h"
#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "orisco/segment/thresholds.h"

namespace orisco::segment {
namespace {

using engine::Components;
using engine::Run;

Components find_components(const Scan& map, Interval thresholds, const FaceGain& gain,
                           const Execution& execution) {
  Components components;
  std::size_t bytes = least_memory(map.grid);
  engine::Scheduler scheduler(execution);
  engine::read_planes_ahead(map, scheduler, 1, [&](View<const float> plane) {
    engine::for_each_run_above(thresholds.low, plane, [&](const Run& run) {
      bool seed = false;
      for (int x = run.begin; x < run.end && !seed; ++x) {
        seed = plane(x, run.y, run.z) > thresholds.high * gain(x, run.y, run.z);
      }
      // Runs that do not fit are still counted, to tell how much memory would do.
      bytes += Components::bytes_per_run;
      if (execution.memory == 0 || bytes <= execution.memory) {
        components.add(run, seed);
      }
    });
  });
  engine::require_memory(execution, bytes);
  return components;
}

/// The faces that a run adds to the boundary of the voxels before it, in its plane and that below.
std::ptrdiff_t faces_added(const Run& run, View<const float> plane, View<const float> below) {
  std::ptrdiff_t faces = 2;
  for (int x = run.begin; x < run.end; ++x) {
    faces += run.y > 0 && plane(x, run.y - 1, run.z) > 0 ? 0 : 2;
    faces += run.z > 0 && below(x, run.y, run.z - 1) > 0 ? 0 : 2;
  }
  return faces;
}

/// Draws each plane while the calling thread writes the one before, and counts what it draws.
void write_mask(Components& components, const Rule& rule, const Box& all,
                const std::function<void(View<const float>)>& write, Summary& summary,
                const Execution& execution) {
  const engine::Volumes memory(2, engine::plane_of(all, 0));
  const auto plane_at = [&](int z) {
    return View<float>{memory[z % 2 == 0 ? 0 : 1].data, engine::plane_of(all, z)};
  };
  std::size_t next = 0;
  const auto draw = [&](int z) {
    const View<float> plane = plane_at(z);
    std::ranges::fill(plane, 0);
    for (; next < components.size() && components.run(next).z == z; ++next) {
      const Components::Component component = components.component(next);
      const bool is_kept = rule.keeps(component.voxels, component.seeded);
      if (component.seeded && components.root(next) == next) {
        ++(is_kept ? summary.components : summary.specks);
      }
      if (is_kept) {
        const Run& run = components.run(next);
        std::fill_n(&plane(run.begin, run.y, z), run.end - run.begin, 1.0F);
        summary.voxels += run.end - run.begin;
        summary.faces += faces_added(run, plane, plane_at(z - 1));
      }
    }
  };
  engine::Scheduler scheduler(execution, all.end[2]);
  draw(0);
  for (int z = 1; z < all.end[2]; ++z) {
    scheduler.run_beside([&] { draw(z); }, [&] { write(plane_at(z - 1)); });
    scheduler.advance(1);
  }
  write(plane_at(all.end[2] - 1));
  scheduler.finish();
}

}  // namespace

Summary segment(const Scan& map, const VesselnessSettings& settings,
                std::optional<double> threshold,
                const std::function<void(View<const float>)>& write, const Execution& execution) {
  // The map may be a region that is too small for the radii.
  VesselnessSettings without_radii = settings;
  without_radii.min_radius = without_radii.max_radius = std::nullopt;
  check(without_radii, map.grid);
  require(settings.is_complete() && !settings.contrast,
          "segmenting needs complete settings, without a contrast");
  require_not_negative("threshold", threshold.value_or(0));
  engine::require_memory(execution, least_memory(map.grid));

  const Rule rule(settings, threshold, map.grid);
  const Interval levels =
      rule.levels ? *rule.levels
                  : choose_thresholds(map, settings, engine::part_of(execution, 0, 0.5));
  const FaceGain gain(map.grid, rule.levels ? 0 : settings.max_radius.value());
  Components components = find_components(map, levels, gain, engine::part_of(execution, 0.5, 0.75));

  Summary summary{.thresholds = rule.stated_levels.value_or(levels)};
  write_mask(components, rule, map.grid.box(), write, summary, engine::part_of(execution, 0.75, 1));
  return summary;
}

std::size_t least_memory(const Grid& grid) {
  constexpr std::size_t histograms = std::size_t{1} << 20U;
  return histograms + engine::bytes_of(engine::planes_of(grid.box(), 0, 3));
}

}  // namespace orisco::segment
