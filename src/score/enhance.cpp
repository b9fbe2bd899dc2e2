#include "orisco/score/enhance.h"

#include "orisco/engine/resample/filler.h"
#include "orisco/engine/survey/probe.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/score/shrinkage.h"
#include "orisco/score/walls.h"

namespace orisco {
namespace {

using engine::Cascade;
using score::Shrinkage;
using score::WallRestorer;

/// From waves of three voxels, which needs a ball beyond the grid's limit, to those of two dozen.
std::vector<engine::Scale> make_scales(const wavelet::Wavelet& wavelet, const Grid& grid) {
  constexpr int count = 5;
  constexpr double step = 1.7;
  std::vector<engine::Scale> scales;
  for (double ball = 4.7 / median(grid.spacing); std::ssize(scales) < count; ball /= step) {
    scales.emplace_back(wavelet, ball, grid);
  }
  return scales;
}

/// All that follows from the grid, before any voxel is read.
struct Plan {
  Plan(const Scan& scan, const Box& region, const Execution& execution)
      : scales(make_scales(wavelet, scan.grid)), filler(scan, 6 * median(scan.grid.spacing)) {
    check_within(scan.grid, region);
    const int threads = engine::thread_count(execution);
    const auto bytes = [&](const engine::Column& column) {
      const std::size_t finishing = engine::most(column, [&](const engine::Step& step) {
        const Box rimmed = intersection(grown(step.slab, WallRestorer::rim), scan.grid.box());
        return Shrinkage::bytes(rimmed, threads) + WallRestorer::bytes(rimmed) +
               engine::bytes_of(rimmed) + engine::bytes_of(step.slab);
      });
      return Cascade::bytes(scales, measure, column, threads) +
             filler.bytes(Cascade::largest_read(column), threads) + finishing;
    };
    const Index3 rim = grown({{}, Shrinkage::rim}, WallRestorer::rim).end;
    const auto needs = [&](std::size_t i, const Box& voxels) {
      return scales[i].up.source(voxels);
    };
    route = engine::plan_route({scales, needs, rim, scan.grid.box(), bytes}, region, execution);
  }

  wavelet::Wavelet wavelet{
      {.profile = wavelet::power_profile(4, 2), .degree = 6, .series_order = 16}};
  score::StrongestLine measure{wavelet};
  std::vector<engine::Scale> scales;
  engine::Filler filler;
  engine::Route route{};
};

void check(const EnhanceSettings& settings, const Grid& grid) {
  check_grid(grid);
  require_not_negative("strength", settings.strength);
  require_not_negative("noise", settings.noise.value_or(0));
}

}  // namespace

EnhanceSettings complete(const EnhanceSettings& settings, const Scan& scan,
                         const Execution& execution) {
  check(settings, scan.grid);
  EnhanceSettings completed = settings;
  if (!settings.noise) {
    completed.noise = printable(engine::cautious_noise(scan, execution));
  }
  return completed;
}

EnhanceSettings enhance(const Scan& scan, const EnhanceSettings& settings,
                        const EnhanceOutput& output, const Execution& execution) {
  check(settings, scan.grid);
  Plan plan(scan, output.region.value_or(scan.grid.box()), execution);
  const EnhanceSettings completed = complete(settings, scan, engine::part_of(execution, 0, 0));
  engine::Scheduler scheduler(execution, Cascade::cost(plan.route));
  const Cascade cascade(plan.scales, plan.wavelet, plan.measure, scheduler);
  std::vector<double> noises;
  for (std::size_t i = 0; i < plan.scales.size(); ++i) {
    noises.push_back(completed.strength * completed.noise.value() * cascade.filter(i).noise_gain());
  }
  for (const engine::Column& column : plan.route.columns) {
    Shrinkage shrinkage(plan.wavelet, plan.scales, noises);
    WallRestorer restorer(scan.grid, completed.strength * completed.noise.value());
    std::array<engine::Scratch, 2> results;
    const auto finish_step = [&](const engine::Step& step, const Cascade::State& state) {
      const auto around = [&](const Box& box, const Index3& rim) {
        return intersection(grown(box, rim), scan.grid.box());
      };
      const View<float> slab = results[0].hold(step.slab);
      const View<float> shrunk = results[1].hold(around(step.slab, WallRestorer::rim));
      shrinkage.apply(state, around(shrunk.box, Shrinkage::rim), shrunk, scheduler);
      restorer.apply(state.image, shrunk, slab, scheduler);
      plan.filler.blank(slab, NAN);
      output.write(slab);
    };
    cascade.run(
        column, [&](View<float> view) { plan.filler.read(view, scheduler); }, finish_step,
        scheduler);
  }
  scheduler.finish();
  return completed;
}

std::size_t enhance_memory(const EnhanceSettings& settings, const Grid& grid,
                           const Execution& execution) {
  check(settings, grid);
  return engine::most_memory(
      settings.noise ? 0 : engine::noise_bytes(grid, engine::thread_count(execution)),
      [&] {
        return Plan({grid, {}}, grid.box(), execution).route.bytes;
      },
      execution);
}

Box enhance_source(const EnhanceSettings& settings, const Grid& grid, const Box& region) {
  check(settings, grid);
  if (!settings.noise) {
    return grid.box();
  }
  const Plan plan({grid, {}}, region, {});
  return plan.filler.source(engine::image_of(plan.route.columns.front()));
}

}  // namespace orisco
