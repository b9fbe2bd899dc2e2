#include "orisco/vessel/vesselness.h"

#include "orisco/engine/preparation.h"
#include "orisco/numeric/require.h"
#include "orisco/vessel/combiner.h"

namespace orisco {
namespace {

std::vector<vessel::Scale> make_scales(const wavelet::Wavelet& wavelet,
                                       const vessel::Ladder& ladder, const Grid& grid,
                                       const Box& target) {
  require(!target.empty() && grid.box().contains(target),
          "the box to be computed must lie within the image");
  std::vector<vessel::Scale> scales;
  for (const auto& rung : ladder.rungs()) {
    scales.emplace_back(wavelet, rung.ball, grid, target);
  }
  return scales;
}

Box source_of(const std::vector<vessel::Scale>& scales) {
  Box box = scales.front().source();
  for (const vessel::Scale& scale : scales) {
    box = hull(box, scale.source());
  }
  return box;
}

/// All that follows from the settings and the grid, before any voxel is read.
struct Plan {
  Plan(const VesselnessSettings& settings, const Grid& grid, const Box& target)
      : radii(vesselness_radii(settings, grid)),
        wavelet(settings.wavelet),
        ladder(radii, wavelet),
        scales(make_scales(wavelet, ladder, grid, target)),
        preparation(grid, source_of(scales), radii.high) {}

  Interval radii;
  wavelet::Wavelet wavelet;
  vessel::Ladder ladder;
  std::vector<vessel::Scale> scales;
  engine::Preparation preparation;
};

void check_views(const Scan& scan, const VesselnessMaps& maps, const Box& source) {
  require(scan.voxels && scan.voxels.box.contains(source) &&
              (!scan.mask || scan.mask.box.contains(source)),
          "the scan and its mask must hold the box that vesselness_source names");
  const Box& target = maps.vesselness.box;
  require(maps.vesselness && (!maps.radius || maps.radius.box.contains(target)) &&
              (!maps.direction || maps.direction.box.contains(target)),
          "the radius and direction maps must hold the box of the vesselness map");
}

}  // namespace

Box vesselness_source(const VesselnessSettings& settings, const Grid& grid, const Box& target) {
  return Plan(settings, grid, target).preparation.source();
}

void vesselness(const Scan& scan, const VesselnessSettings& settings, const VesselnessMaps& maps,
                const Execution& execution) {
  const Box& target = maps.vesselness.box;
  const Plan plan(settings, scan.grid, target);
  check_views(scan, maps, plan.preparation.source());
  const vessel::TubeMeasure measure(plan.wavelet);

  double cost = 0;
  for (const vessel::Scale& scale : plan.scales) {
    cost += scale.cost();
  }
  engine::Scheduler scheduler(execution, cost);
  const engine::Volume<float> prepared = plan.preparation.apply(scan, settings.window, scheduler);
  const vessel::Combiner combiner(maps, plan.ladder);
  for (int rung = 0; rung < std::ssize(plan.scales); ++rung) {
    plan.scales[rung].run(
        {.image = prepared ? prepared : scan.voxels,
         .measure = measure,
         .dark = settings.dark,
         .with_direction = static_cast<bool>(maps.direction),
         .deliver = [&](const vessel::ScaleMaps& piece) { combiner.add(rung, piece); }},
        scheduler);
  }
  scheduler.run(target.size(2), 0, [&](int plane) {
    combiner.finish(engine::plane_of(target, target.begin[2] + plane), scan, settings.contrast);
  });
  scheduler.finish();
}

}  // namespace orisco
