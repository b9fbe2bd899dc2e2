#include "orisco/segment/mask.h"

#include <utility>

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "orisco/segment/segment.h"

namespace orisco {
namespace {

MaskSummary segment_within(const Box& region, const Scan& scan, VesselnessSettings settings,
                           std::optional<double> threshold, const MaskOutput& output,
                           const Execution& execution) {
  const bool by_probability = segment::takes_probability(settings, threshold);
  engine::Volume<float> map;
  const auto keep = [&](const VesselnessMaps& maps) {
    copy(by_probability ? maps.probability : maps.vesselness, map, maps.vesselness.box);
    if (output.probability) {
      output.probability(maps.probability);
    }
  };
  const VesselnessOutput maps{
      .write = keep, .region = region, .probability = by_probability || output.probability};
  vesselness_memory(settings, scan.grid, maps, execution);
  map = engine::Volume<float>(region);
  const std::optional<double> contrast = std::exchange(settings.contrast, std::nullopt);
  settings = vesselness(scan, settings, maps, engine::part_of(execution, 0, 0.95));
  const segment::Summary found = segment::segment(
      scan_of(cropped(scan, region).grid, map.data), settings, threshold,
      [&](View<const float> plane) {
        output.mask({plane.data, shifted(plane.box, region.begin)});
      },
      engine::part_of(execution, 0.95, 1));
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
  const std::size_t held = engine::bytes_of(region);
  Execution rest = execution;
  if (execution.memory != 0) {
    rest.memory = std::max(execution.memory, held + 1) - held;
  }
  try {
    return segment_within(region, scan, settings, threshold, output, rest);
  } catch (const MemoryShortage& shortage) {
    throw MemoryShortage(shortage.least() + held);
  }
}

}  // namespace orisco
