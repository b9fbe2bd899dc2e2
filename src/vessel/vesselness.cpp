#include "orisco/vessel/vesselness.h"

#include "orisco/vessel/combiner.h"
#include "orisco/vessel/preparation.h"
#include "orisco/vessel/settings.h"
#include "orisco/vessel/survey.h"
#include "orisco/vessel/tube_measure.h"

namespace orisco {
namespace {

using engine::Cascade;
using vessel::Direction;

/// All that follows from the settings and the grid, before any voxel is read. What the settings
/// leave unset is taken at its most costly.
struct Plan {
  Plan(const VesselnessSettings& settings, const Scan& scan, const VesselnessOutput& output,
       const Execution& execution)
      : radii(vessel::widest_radii(settings, scan.grid)),
        wavelet(settings.wavelet),
        ladder(radii, settings.weights.empty() ? std::vector{1.0} : settings.weights, wavelet),
        scales(ladder.scales(wavelet, scan.grid)),
        measure(wavelet, output.direction),
        preparation(vessel::with_bright_vessels(scan, settings),
                    {radii.high, settings.remove_background.value_or(true),
                     settings.limit.value_or(HUGE_VAL)}) {
    const Box region = output.region.value_or(scan.grid.box());
    check_within(scan.grid, region);
    const int threads = engine::thread_count(execution);
    const std::size_t maps = 1 + (output.radius ? 1 : 0) + (output.direction ? 3 : 0);
    const auto bytes = [&](const engine::Column& column) {
      return Cascade::bytes(scales, measure, column, threads) +
             preparation.bytes(Cascade::largest_read(column), threads) +
             engine::most(column, [&](const engine::Step& step) {
               return vessel::Combiner::bytes(scales, step.slab, threads) +
                      maps * engine::bytes_of(step.slab);
             });
    };
    std::vector<Index3> margins;
    for (std::size_t i = 0; i < scales.size(); ++i) {
      engine::Scale& scale = scales[i];
      margins.push_back(vessel::Gate::reach(scale, ladder.rungs()[i].radius));
      if (output.fit_tiles_to_region) {
        scale.tiling = scale.tiling.fitted_to(
            intersection(grown(scale.up.source(region), margins[i]), scale.grid.box()));
      }
    }
    route = engine::plan_route({scales, margins, {}, scan.grid.box(), bytes}, region, execution);
  }

  Interval radii;
  wavelet::Wavelet wavelet;
  vessel::Ladder ladder;
  std::vector<engine::Scale> scales;
  vessel::TubeMeasure measure;
  vessel::Preparation preparation;
  engine::Route route{};
};

Direction in_physical_space(const Direction& direction, const Grid& grid) {
  // A tile that was flat has no direction, yet may get a trace of vesselness from other scales.
  const Vector3 along = direction == Direction{}
                            ? Vector3{0, 0, 1}
                            : Vector3{direction[0], direction[1], direction[2]};
  Vector3 n = normalized(grid.to_physical(along));
  if (std::max({n.x, n.y, n.z}) < -std::min({n.x, n.y, n.z})) {
    n = -1 * n;
  }
  return {static_cast<float>(n.x), static_cast<float>(n.y), static_cast<float>(n.z)};
}

/// Brings one plane of the maps into the form that VesselnessMaps describes.
void finish_plane(const vessel::Combiner::Maps& maps, int z, const Grid& grid,
                  std::optional<double> contrast) {
  const View<float> plane = engine::plane_of(maps.vesselness, z);
  if (maps.radius) {
    const View<float> radii = engine::plane_of(maps.radius, z);
    std::ranges::transform(plane, radii, radii.begin(),
                           [](float value, float radius) { return value > 0 ? radius : 0; });
  }
  if (maps.direction) {
    const View<Direction> directions = engine::plane_of(maps.direction, z);
    std::ranges::transform(plane, directions, directions.begin(),
                           [&](float value, const Direction& n) {
                             return value > 0 ? in_physical_space(n, grid) : Direction{};
                           });
  }
  if (contrast) {
    std::ranges::transform(plane, plane.begin(),
                           [&](float value) { return vessel::share_of(*contrast, value); });
  }
}

void run(const Scan& scan, const VesselnessSettings& settings, const VesselnessOutput& output,
         const Execution& execution) {
  Plan plan(settings, scan, output, execution);
  engine::Scheduler scheduler(execution, Cascade::cost(plan.route));
  const Cascade cascade(plan.scales, plan.wavelet, plan.measure, scheduler);
  std::vector<vessel::Gate> gates;
  for (std::size_t i = 0; i < plan.scales.size(); ++i) {
    gates.emplace_back(plan.scales[i], plan.ladder.rungs()[i].radius,
                       settings.noise.value() * cascade.filter(i).noise_gain());
  }
  vessel::Combiner combiner(plan.ladder, plan.scales, gates, scheduler.threads());

  for (const engine::Column& column : plan.route.columns) {
    const Box& first_slab = column.front().slab;
    const engine::Volume<float> values(first_slab);
    const engine::Volume<float> radii(output.radius ? first_slab : Box{});
    const engine::Volume<Direction> directions(output.direction ? first_slab : Box{});
    const auto finish_step = [&](const engine::Step& step, const Cascade::State& state) {
      const vessel::Combiner::Maps maps{{values.data, step.slab},
                                        {output.radius ? radii.data : nullptr, step.slab},
                                        {output.direction ? directions.data : nullptr, step.slab}};
      combiner.combine(state, maps, scheduler);
      plan.preparation.blank(maps.vesselness);
      scheduler.run_planes(step.slab, [&](int z, int /*thread*/) {
        finish_plane(maps, z, scan.grid, settings.contrast);
      });
      output.write({maps.vesselness, maps.radius, maps.direction});
    };
    cascade.run(
        column, [&](View<float> view) { plan.preparation.read(view, scheduler); }, finish_step,
        scheduler);
  }
  scheduler.finish();
}

}  // namespace

VesselnessSettings vesselness(const Scan& scan, const VesselnessSettings& settings,
                              const VesselnessOutput& output, const Execution& execution) {
  const double surveying = settings.is_complete() ? 0 : 0.05;
  VesselnessSettings completed = complete(settings, scan, engine::part_of(execution, 0, surveying));
  run(scan, completed, output, engine::part_of(execution, surveying, 1));
  return completed;
}

std::vector<float> vesselness(const Scan& scan, const VesselnessSettings& settings) {
  check(settings, scan.grid);
  std::vector<float> values(scan.grid.box().count());
  const View<float> all{values.data(), scan.grid.box()};
  vesselness(scan, settings, {[&](const VesselnessMaps& maps) {
               copy(maps.vesselness, all, maps.vesselness.box);
             }});
  return values;
}

Box vesselness_source(const VesselnessSettings& settings, const Grid& grid, const Box& region) {
  check(settings, grid);
  if (!settings.is_complete()) {
    return grid.box();
  }
  const Plan plan(settings, {grid, {}}, {.write = {}, .region = region}, {});
  return plan.preparation.source(engine::image_of(plan.route.columns.front()));
}

std::size_t vesselness_memory(const VesselnessSettings& settings, const Grid& grid,
                              const VesselnessOutput& output, const Execution& execution) {
  check(settings, grid);
  const std::size_t surveying =
      settings.is_complete() ? 0
                             : vessel::Survey::bytes(grid, vessel::widest_radii(settings, grid),
                                                     engine::thread_count(execution));
  return engine::most_memory(
      surveying,
      [&] {
        return Plan(settings, {grid, {}}, output, execution).route.bytes;
      },
      execution);
}

}  // namespace orisco
