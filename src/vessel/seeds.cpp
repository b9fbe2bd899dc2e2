#include "orisco/vessel/seeds.h"

#include "orisco/engine/placing.h"
#include "orisco/engine/resample/filler.h"
#include "orisco/engine/resample/morphology.h"
#include "orisco/engine/survey/probe.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/intensities.h"
#include "orisco/vessel/ladder.h"
#include "orisco/vessel/settings.h"
#include "orisco/vessel/tube_measure.h"

namespace orisco::vessel {
namespace {

struct Match {
  double strength = 0;
  double radius = 0;
};

/// In median spacings: the radii that are tried at a seed. The wide ones need a larger block, but
/// coarser samples.
constexpr std::array<Interval, 2> radius_ranges{{{1.15, 11}, {14, 52}}};

/// An organ answers at wide scales too, so a wide vessel must fit this many times better.
constexpr double wide_lead = 3;

/// The bright tube, of a range of radii, that fits best at a voxel or next to it.
Match match(const Scan& scan, const Box& voxel, Interval radii, engine::Scheduler& scheduler) {
  static constexpr int widest_reach = 96;
  Index3 reach = engine::reach_of(scan.grid, 3 * radii.high);
  std::ranges::transform(reach, reach.begin(),
                         [](int r) { return std::clamp(r, 2, widest_reach); });
  const Box box = intersection(grown(voxel, reach), scan.grid.box());
  const Scan block = cropped(scan, box);
  const engine::Volume<float> image(block.grid.box());
  engine::Filler(block, radii.high).read(image, scheduler);
  std::vector<Index3> places;
  engine::for_each_voxel(intersection(grown(voxel, {1, 1, 1}), box), [&](int x, int y, int z) {
    places.push_back({x - box.begin[0], y - box.begin[1], z - box.begin[2]});
  });

  const wavelet::Wavelet wavelet(vesselness_wavelet());
  const TubeMeasure measure(wavelet, false);
  const Ladder ladder(radii, {1}, wavelet);
  Match best;
  for (const Ladder::Rung& rung : ladder.rungs()) {
    const engine::Scale scale(wavelet, rung.ball, block.grid);
    const auto values = probe({scale, wavelet, measure}, image, places, scheduler);
    for (std::size_t i = 0; i < places.size(); ++i) {
      // Fine scales hold more noise, so they must answer more strongly to win.
      const double strength = std::pow(rung.radius, 0.3) *
                              std::min(values[TubeMeasure::band][i], values[TubeMeasure::tube][i]);
      best = strength > best.strength ? Match{strength, rung.radius} : best;
    }
  }
  return best;
}

Match match(const Scan& scan, const Box& voxel, engine::Scheduler& scheduler) {
  const double spacing = median(scan.grid.spacing);
  const double widest = radius_limits(scan.grid).high;
  const auto best_in = [&](Interval range) {
    const Interval radii{range.low * spacing, std::min(range.high * spacing, widest)};
    return radii.low < radii.high ? match(scan, voxel, radii, scheduler) : Match{};
  };
  const Match thin = best_in(radius_ranges[0]);
  const Match wide = best_in(radius_ranges[1]);
  return wide.strength > wide_lead * thin.strength ? wide : thin;
}

}  // namespace

VesselnessSettings with_seeds(VesselnessSettings settings, const Scan& scan,
                              const std::vector<Vector3>& seeds, const Execution& execution) {
  check(settings, scan.grid);
  engine::Scheduler scheduler({execution.threads});
  double most = 0;
  Interval radii{};
  for (VesselnessSettings trial = settings; const bool dark : {settings.dark, true}) {
    trial.dark = dark;
    double sum = 0;
    Interval found{HUGE_VAL, 0};
    for (const Vector3& seed : seeds) {
      const Match best = match(with_bright_vessels(scan, trial),
                               engine::voxel_at(seed, scan.grid, "seed"), scheduler);
      if (best.strength > 0) {
        sum += best.strength;
        found = {std::min(found.low, best.radius), std::max(found.high, best.radius)};
      }
    }
    if (sum > most) {
      most = sum;
      radii = found;
      settings.dark = dark;
    }
  }
  require(most > 0, "no seed lies in a vessel");
  const Interval limits = radius_limits(scan.grid);
  const double low = std::max(radii.low / 2, median(scan.grid.spacing));
  settings.max_radius = settings.max_radius.value_or(
      std::max(printable(std::min(2 * radii.high, limits.high)), settings.min_radius.value_or(0)));
  settings.min_radius =
      settings.min_radius.value_or(std::min(printable(low), *settings.max_radius));
  return settings;
}

}  // namespace orisco::vessel
