#include "orisco/vessel/vesselness.h"

#include "orisco/model/definition.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/readout/inference/likeness.h"
#include "orisco/vessel/readout/readout.h"
#include "orisco/vessel/readout/statistics.h"
#include "orisco/vessel/settings.h"
#include "orisco/vessel/weighted/survey.h"
#include "orisco/vessel/weighted/weighted.h"

namespace orisco {
namespace {

using vessel::explicit_settings;
using vessel::is_weighted;
namespace readout = vessel::readout;
namespace weighted = vessel::weighted;

void check_output(const VesselnessSettings& settings, const VesselnessOutput& output) {
  require(!(output.probability && is_weighted(settings)), "there is no probability with ",
          vessel::weighted_causes);
}

}  // namespace

VesselnessSettings complete(const VesselnessSettings& settings, const Scan& scan,
                            const Execution& execution) {
  check(settings, scan.grid);
  VesselnessSettings stated = explicit_settings(settings);
  if (stated.is_complete()) {
    return stated;
  }
  return is_weighted(stated) ? weighted::complete(stated, scan, execution)
                             : readout::complete(stated, scan, execution);
}

std::string model_warning(const VesselnessSettings& settings, const Grid& grid) {
  const double share = settings.model && !settings.statistics.empty() && settings.noise
                           ? vessel::readout::likeness(settings, grid)
                           : 1;
  return share >= readout::least_of_a_kind
             ? ""
             : text("this scan, with voxels of ", printable(median(grid.spacing)),
                    " mm, is unlike those that the model learned from in voxel size or contrast, "
                    "so only ",
                    std::lround(100 * share),
                    "% of what it learned counts; learn from this scan too");
}

bool looks_inverted(const VesselnessSettings& settings) {
  // In Hounsfield units, gas and fat make dark tubes whatever the vessels do.
  if (settings.statistics.empty() || (settings.model && model::reads_hounsfield(*settings.model))) {
    return false;
  }
  double sought = 0;
  double opposite = 0;
  for (const auto& level : readout::Statistics::from(settings.statistics).bands) {
    sought += level.bright;
    opposite += level.dark;
  }
  return opposite > 1.5 * sought;
}

VesselnessSettings vesselness(const Scan& scan, const VesselnessSettings& settings,
                              const VesselnessOutput& output, const Execution& execution) {
  check_output(explicit_settings(settings), output);
  const double surveying = settings.is_complete() ? 0 : 0.05;
  VesselnessSettings completed = complete(settings, scan, engine::part_of(execution, 0, surveying));
  const Execution computing = engine::part_of(execution, surveying, 1);
  if (is_weighted(completed)) {
    weighted::run(scan, completed, output, computing);
  } else {
    readout::run(scan, completed, output, computing);
  }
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
  const VesselnessSettings stated = explicit_settings(settings);
  return (is_weighted(stated) ? weighted::source : readout::source)(stated, grid, region);
}

std::size_t vesselness_memory(const VesselnessSettings& settings, const Grid& grid,
                              const VesselnessOutput& output, const Execution& execution) {
  check(settings, grid);
  const VesselnessSettings stated = explicit_settings(settings);
  check_output(stated, output);
  const int threads = engine::thread_count(execution);
  const std::size_t surveying =
      is_weighted(stated)
          ? weighted::Survey::bytes(grid, weighted::widest_radii(stated, grid), threads)
          : readout::survey_bytes(grid, threads);
  const auto bytes = is_weighted(stated) ? weighted::bytes : readout::bytes;
  return engine::most_memory(
      stated.is_complete() ? 0 : surveying, [&] { return bytes(stated, grid, output, execution); },
      execution);
}

}  // namespace orisco
