#include "orisco/network/centerlines.h"

#include "orisco/engine/placing.h"
#include "orisco/network/gathering.h"
#include "orisco/network/tracing.h"
#include "orisco/numeric/require.h"
#include "orisco/segment/mask.h"
#include "orisco/segment/stage.h"
#include "orisco/vessel/intensities.h"
#include "orisco/vessel/settings.h"

namespace orisco {
namespace {

using network::binary;
using network::Gaps;
using network::Gathering;
using network::read_planes;

/// Of the progress.
constexpr double before_mapping = 0.05;
constexpr double before_tracing = 0.75;

/// The probability where it agrees with a user's mask, which keeps its soft walls; else the mask.
void overrule(View<const float> probability, View<float> mask, double level) {
  std::ranges::transform(probability, mask, mask.begin(), [=](float likely, float is_vessel) {
    return (likely > level) == (is_vessel > 0) ? likely : is_vessel;
  });
}

/// Gathers the probability and the mask, and returns the completed settings.
VesselnessSettings gather_probability(const Scan& scan, VesselnessSettings settings,
                                      const Box& region, const std::optional<Scan>& vessels,
                                      Gathering& gathering, int threads) {
  std::optional<segment::MaskStage> stage;
  gathering.run([&](const Execution& rest) {
    // The radius is asked for only to leave room for a piece of the user's mask.
    VesselnessOutput maps{
        .write = {}, .radius = vessels.has_value(), .region = region, .probability = true};
    vesselness_memory(settings, scan.grid, maps, rest);
    settings = complete(settings, scan, engine::part_of(rest, 0, before_mapping));
    stage.emplace(settings, std::nullopt, region,
                  segment::MapStore{[&](View<const float> piece) { gathering.add_evidence(piece); },
                                    [&] { return gathering.evidence_scan(); }});
    const double level = segment::Rule(settings, std::nullopt, scan.grid).levels.value().low;
    engine::Scratch memory;
    maps.write = [&](VesselnessMaps piece) {
      if (vessels) {
        const View<float> mask = memory.hold(piece.probability.box);
        vessels->read(mask);
        overrule(piece.probability, mask, level);
        piece.probability = mask;
      }
      stage->add(piece);
    };
    vesselness(scan, settings, maps, engine::part_of(rest, before_mapping, 1));
  });
  const auto add_mask = [&](View<const float> plane) { gathering.add_mask(plane); };
  if (vessels) {
    read_planes(*vessels, region, add_mask, {});
  } else {
    stage->finish(add_mask, {.threads = threads});
  }
  return settings;
}

/// A user's mask as 0 and 1, and 0 where the scan takes no part.
Scan within(const Scan& scan, const Scan& vessels) {
  check_same_grid(scan.grid, vessels.grid, "the mask of the vessels");
  return {scan.grid, [read = scan.read, mask = binary(vessels, std::nullopt)](View<float> view) {
            engine::Scratch memory;
            mask.read(view);
            for (int z = view.box.begin[2]; z < view.box.end[2]; ++z) {
              const View<float> plane = engine::plane_of(view, z);
              const View<float> values = memory.hold(plane.box);
              read(values);
              std::ranges::transform(plane, values, plane.begin(),
                                     [](float is_vessel, float value) {
                                       return std::isfinite(value) ? is_vessel : 0;
                                     });
            }
          }};
}

Network trace_scan(const Scan& scan, VesselnessSettings used, const CenterlineSettings& settings,
                   const Box& region, const Execution& execution) {
  used.contrast.reset();
  const bool by_probability = segment::takes_probability(used, settings.threshold);
  require(by_probability || !settings.vessels,
          "a mask of the vessels leaves nothing to do for a threshold, ", vessel::weighted_causes);
  Gathering gathering(scan.grid, region, engine::part_of(execution, 0, before_tracing),
                      settings.write_mask);
  std::optional<Gaps> gaps;
  if (by_probability) {
    const auto vessels =
        settings.vessels ? std::optional(within(scan, *settings.vessels)) : std::nullopt;
    used = gather_probability(scan, used, region, vessels, gathering, execution.threads);
    // A gap in a mask that its user has corrected is meant.
    gaps = vessels ? Gaps::left_open : Gaps::closed;
  } else {
    gathering.run([&](const Execution& rest) {
      const MaskOutput mask{.mask = [&](View<const float> piece) { gathering.add_evidence(piece); },
                            .region = region};
      used = segment_vessels(scan, used, settings.threshold, mask, rest).settings;
    });
    gathering.take_evidence_as_mask();
  }
  return network::trace(
      std::move(gathering).findings(vessel::with_bright_vessels(scan, used), gaps, !used.hollow),
      settings, engine::part_of(execution, before_tracing, 1));
}

Network trace_mask(const Scan& mask, const CenterlineSettings& settings, const Box& region,
                   const Execution& execution) {
  // Reading a mask is quick.
  constexpr double read = 0.1;
  require(!settings.vessels && !settings.blur,
          "a mask is traced by itself, without a blur or a second mask");
  Gathering gathering(mask.grid, region, engine::part_of(execution, 0, read), settings.write_mask);
  gathering.run([&](const Execution& rest) {
    read_planes(
        binary(mask, settings.threshold), region,
        [&](View<const float> plane) { gathering.add_evidence(plane); }, rest);
  });
  gathering.take_evidence_as_mask();
  return network::trace(std::move(gathering).findings(mask, std::nullopt, false), settings,
                        engine::part_of(execution, read, 1));
}

}  // namespace

void check(const CenterlineSettings& settings, const Grid& grid) {
  check_grid(grid);
  check_within(grid, settings.region.value_or(grid.box()));
  require_not_negative("least length", settings.min_length);
  require(std::isfinite(settings.threshold.value_or(0)), "the threshold must be finite");
  for (int axis = 0; settings.blur && axis < 3; ++axis) {
    // In voxels. More is a mistake of the unit.
    constexpr double widest_blur = 30;
    require_not_negative("blur", (*settings.blur)[axis]);
    require((*settings.blur)[axis] <= widest_blur * grid.spacing[axis], "the blur ",
            (*settings.blur)[axis], " is over ", widest_blur, " voxels of ", grid.spacing[axis],
            "; check its unit");
  }
  for (const Vector3& root : settings.roots) {
    engine::voxel_at(root, grid, "root");
  }
}

Network centerlines(const Scan& scan, const VesselnessSettings& vesselness,
                    const CenterlineSettings& settings, const Execution& execution) {
  check(settings, scan.grid);
  const Box region = settings.region.value_or(scan.grid.box());
  Network network;
  network::with_safe_advice(region, [&] {
    network = trace_scan(scan, vessel::explicit_settings(vesselness), settings, region, execution);
  });
  return network;
}

Network centerlines_of_mask(const Scan& mask, const CenterlineSettings& settings,
                            const Execution& execution) {
  check(settings, mask.grid);
  const Box region = settings.region.value_or(mask.grid.box());
  Network network;
  network::with_safe_advice(region,
                            [&] { network = trace_mask(mask, settings, region, execution); });
  return network;
}

}  // namespace orisco
