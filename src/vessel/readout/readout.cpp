#include "orisco/vessel/readout/readout.h"

#include "orisco/vessel/readout/inference/descent.h"
#include "orisco/vessel/readout/inference/head.h"
#include "orisco/vessel/readout/pyramid/sweep.h"

namespace orisco::vessel::readout {
namespace {

Sweep plan(const VesselnessSettings& settings, const Grid& grid, const VesselnessOutput& output,
           const Execution& execution) {
  const auto visit_bytes = [&](const Pyramid& pyramid, const Box& slab) {
    const int threads = engine::thread_count(execution);
    return MapWriter::bytes(output, slab) + Descent::bytes(pyramid, slab, threads) +
           Head::bytes(threads);
  };
  return {settings, grid, output, execution, Sweep::Planes::fresh, visit_bytes};
}

}  // namespace

void run(const Scan& scan, const VesselnessSettings& settings, const VesselnessOutput& output,
         const Execution& execution, const BinSums* sums) {
  const Sweep sweep = plan(settings, scan.grid, output, execution);
  const auto cost_of = [](const Box& voxels) { return 0.7 * static_cast<double>(voxels.count()); };
  engine::Scheduler scheduler(execution,
                              sweep.cost() + cost_of(output.region.value_or(scan.grid.box())));
  const Scan seen = normalised(scan, settings);
  const BoundModel bound(settings, scan.grid);
  Descent descent(sweep.pyramid(), bound, sweep.largest_boxes(), scheduler);
  Head head(sweep.pyramid(), bound, settings, scheduler.threads());
  MapWriter writer(output, scan.grid, settings.contrast);
  Maps maps;
  const auto write_last_slab = [&] {
    if (maps.vesselness) {
      writer.hand_over(maps);
    }
  };
  const auto read_out = [&](const Box& slab, const std::vector<LevelMaps>& levels,
                            const std::function<void()>& read_on) {
    const HeadImages images = descent.run(levels, slab, scheduler, [&] {
      write_last_slab();
      maps = writer.hold(slab);
      seen.read(maps.vesselness);
      read_on();
    });
    head.run(levels, images, maps, scheduler, cost_of(slab));
    writer.finish(maps, scheduler);
  };
  sweep.run(seen, sums, read_out, scheduler);
  write_last_slab();
  scheduler.finish();
}

void visit_score(const Scan& scan, const VesselnessSettings& settings, std::optional<Box> region,
                 const ScoreVisit& visit, const Execution& execution) {
  const Sweep sweep =
      plan(settings, scan.grid,
           {.write = {}, .radius = true, .region = region, .probability = true}, execution);
  engine::Scheduler scheduler(execution, sweep.cost());
  const Scan seen = normalised(scan, settings);
  const BoundModel bound(settings, scan.grid);
  Descent descent(sweep.pyramid(), bound, sweep.largest_boxes(), scheduler);
  engine::Scratch memory;
  const auto descend = [&](const Box& slab, const std::vector<LevelMaps>& levels,
                           const std::function<void()>& read_on) {
    const View<float> voxels = memory.hold(slab);
    const HeadImages images = descent.run(levels, slab, scheduler, [&] {
      seen.read(voxels);
      read_on();
    });
    visit({sweep.pyramid(), images, voxels, scheduler});
  };
  sweep.run(seen, nullptr, descend, scheduler);
  scheduler.finish();
}

Box source(const VesselnessSettings& settings, const Grid& grid, const Box& region) {
  return plan(settings, grid, {.write = {}, .region = region}, {}).source();
}

std::size_t bytes(const VesselnessSettings& settings, const Grid& grid,
                  const VesselnessOutput& output, const Execution& execution) {
  return plan(settings, grid, output, execution).bytes();
}

Index3 overlap(const VesselnessSettings& settings, const Grid& grid) {
  const Pyramid pyramid(wavelet::Wavelet(settings.wavelet), grid, std::ranges::min(grid.spacing));
  Index3 voxels{};
  for (int axis = 0; axis < 3; ++axis) {
    const auto reach = [&](const Level& level, double samples) {
      const Grid& own = level.scale.grid;
      return own.size[axis] < grid.size[axis] ? samples * own.spacing[axis] / grid.spacing[axis]
                                              : 0;
    };
    double interpolated = 0;
    for (const Level& level : pyramid.levels) {
      interpolated += reach(level, engine::cubic.radius);
      const double filtered = (level.around[axis] + level.scale.tiling.halo()[axis]) *
                              level.scale.grid.spacing[axis] / grid.spacing[axis];
      const double all = interpolated + filtered + reach(level, engine::band_limited.radius);
      voxels[axis] = std::max(voxels[axis], static_cast<int>(std::ceil(all)));
    }
  }
  return voxels;
}

Grid overview_grid(const VesselnessSettings& settings, const Grid& grid) {
  return Pyramid(wavelet::Wavelet(settings.wavelet), grid, std::ranges::min(grid.spacing)).overview;
}

}  // namespace orisco::vessel::readout
