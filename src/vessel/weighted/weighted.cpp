#include "orisco/vessel/weighted/weighted.h"

#include "orisco/vessel/intensities.h"
#include "orisco/vessel/settings.h"
#include "orisco/vessel/tube_measure.h"
#include "orisco/vessel/weighted/combiner.h"
#include "orisco/vessel/weighted/preparation.h"

namespace orisco::vessel::weighted {
namespace {

using engine::Cascade;

/// All that follows from the settings and the grid, before any voxel is read. What the settings
/// leave unset is taken at its most costly.
struct Plan {
  Plan(const VesselnessSettings& settings, const Scan& scan, const VesselnessOutput& output,
       const Execution& execution)
      : radii(widest_radii(settings, scan.grid)),
        wavelet(settings.wavelet),
        ladder(radii, settings.weights.empty() ? std::vector{1.0} : settings.weights, wavelet),
        scales(ladder.scales(wavelet, scan.grid)),
        measure(wavelet, output.direction),
        preparation(with_bright_vessels(scan, settings),
                    {radii.high, settings.remove_background.value_or(true),
                     settings.limit.value_or(HUGE_VAL)}) {
    const Box region = output.region.value_or(scan.grid.box());
    check_within(scan.grid, region);
    const int threads = engine::thread_count(execution);
    const auto bytes = [&](const engine::Column& column) {
      return Cascade::bytes(scales, measure, column, threads) +
             preparation.bytes(Cascade::largest_read(column), threads) +
             engine::most(column, [&](const engine::Step& step) {
               return Combiner::bytes(scales, step.slab, threads) +
                      MapWriter::bytes(output, step.slab);
             });
    };
    const auto needs = [&](std::size_t i, const Box& voxels) {
      const Index3 margin = Gate::reach(scales[i], ladder.rungs()[i].radius);
      return intersection(grown(scales[i].up.source(voxels), margin), scales[i].grid.box());
    };
    for (std::size_t i = 0; output.fit_tiles_to_region && i < scales.size(); ++i) {
      scales[i].tiling = scales[i].tiling.fitted_to(needs(i, region));
    }
    route = engine::plan_route({scales, needs, {}, scan.grid.box(), bytes}, region, execution);
  }

  Interval radii;
  wavelet::Wavelet wavelet;
  Ladder ladder;
  std::vector<engine::Scale> scales;
  TubeMeasure measure;
  Preparation preparation;
  engine::Route route{};
};

}  // namespace

void run(const Scan& scan, const VesselnessSettings& settings, const VesselnessOutput& output,
         const Execution& execution) {
  Plan plan(settings, scan, output, execution);
  engine::Scheduler scheduler(execution, Cascade::cost(plan.route));
  const Cascade cascade(plan.scales, plan.wavelet, plan.measure, scheduler);
  std::vector<Gate> gates;
  for (std::size_t i = 0; i < plan.scales.size(); ++i) {
    gates.emplace_back(plan.scales[i], plan.ladder.rungs()[i].radius,
                       settings.noise.value() * cascade.filter(i).noise_gain());
  }
  Combiner combiner(plan.ladder, plan.scales, gates, scheduler.threads());
  MapWriter writer(output, scan.grid, settings.contrast);
  const auto finish_step = [&](const engine::Step& step, const Cascade::State& state) {
    const Maps maps = writer.hold(step.slab);
    combiner.combine(state, maps, scheduler);
    plan.preparation.blank(maps.vesselness);
    writer.finish(maps, scheduler);
    writer.hand_over(maps);
  };
  for (const engine::Column& column : plan.route.columns) {
    cascade.run(
        column, [&](View<float> view) { plan.preparation.read(view, scheduler); }, finish_step,
        scheduler);
  }
  scheduler.finish();
}

Box source(const VesselnessSettings& settings, const Grid& grid, const Box& region) {
  const Plan plan(settings, {grid, {}}, {.write = {}, .region = region}, {});
  return plan.preparation.source(engine::image_of(plan.route.columns.front()));
}

std::size_t bytes(const VesselnessSettings& settings, const Grid& grid,
                  const VesselnessOutput& output, const Execution& execution) {
  return Plan(settings, {grid, {}}, output, execution).route.bytes;
}

Index3 overlap(const VesselnessSettings& settings, const Grid& grid) {
  // In samples, beyond the kernels and the gate: the tails of resampling down and up again.
  constexpr int tails = 4;
  const wavelet::Wavelet wavelet(settings.wavelet);
  const Ladder ladder(widest_radii(settings, grid), {1}, wavelet);
  Index3 voxels{};
  for (const auto& rung : ladder.rungs()) {
    const engine::Scale scale(wavelet, rung.ball, grid);
    for (int axis = 0; axis < 3; ++axis) {
      const int samples = scale.tiling.halo()[axis] + Gate::reach(scale, rung.radius)[axis] + tails;
      const double reach = std::ceil(samples * scale.grid.spacing[axis] / grid.spacing[axis]);
      voxels[axis] = std::max(voxels[axis], static_cast<int>(reach));
    }
  }
  return voxels;
}

}  // namespace orisco::vessel::weighted
