#include "orisco/segment/mask.h"

#include <utility>

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "orisco/segment/stage.h"
#include "orisco/vessel/settings.h"

namespace orisco {
namespace {

/// Of the progress.
constexpr double surveyed = 0.05;
constexpr double mapped = 0.95;

MaskSummary segment_within(const Box& region, const Scan& scan, VesselnessSettings settings,
                           std::optional<double> threshold, const MaskOutput& output,
                           const Execution& execution) {
  VesselnessOutput maps{
      .write = {},
      .region = region,
      .probability = segment::takes_probability(settings, threshold) || output.probability};
  vesselness_memory(settings, scan.grid, maps, execution);
  const std::optional<double> contrast = std::exchange(settings.contrast, std::nullopt);
  settings = complete(settings, scan, engine::part_of(execution, 0, surveyed));

  const segment::HeldMap map(scan.grid, region);
  const segment::MaskStage stage(settings, threshold, region, map.store());
  maps.write = [&](const VesselnessMaps& piece) {
    stage.add(piece);
    if (output.probability) {
      output.probability(piece.probability);
    }
  };
  vesselness(scan, settings, maps, engine::part_of(execution, surveyed, mapped));
  const segment::Summary found = stage.finish(output.mask, engine::part_of(execution, mapped, 1));
  settings.contrast = contrast;
  return {settings, found.voxels, found.components};
}

}  // namespace

MaskSummary segment_vessels(const Scan& scan, const VesselnessSettings& settings,
                            std::optional<double> threshold, const MaskOutput& output,
                            const Execution& execution) {
  check(settings, scan.grid);
  require_positive("threshold", threshold.value_or(1));
  const Box region = output.region.value_or(scan.grid.box());
  check_within(scan.grid, region);
  MaskSummary summary;
  engine::with_reserve(execution, engine::bytes_of(region), [&](const Execution& rest) {
    summary =
        segment_within(region, scan, vessel::explicit_settings(settings), threshold, output, rest);
  });
  return summary;
}

}  // namespace orisco
