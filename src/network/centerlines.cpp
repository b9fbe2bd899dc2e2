#include "orisco/network/centerlines.h"

#include "orisco/network/tracing.h"
#include "orisco/numeric/require.h"
#include "orisco/segment/mask.h"
#include "orisco/segment/segment.h"
#include "orisco/vessel/intensities.h"

namespace orisco {
namespace {

using network::Evidence;
using Write = std::function<void(View<const float>)>;

/// Of the progress.
constexpr double before_tracing = 0.85;

/// The evidence of a region, from the pieces that `compute` writes. Its size is not known before,
/// so it gets a fifth of the memory, and the computation the rest.
Evidence gather(const Box& region, const Execution& execution,
                const std::function<void(const Write&, const Execution&)>& compute) {
  const std::size_t fifth =
      execution.memory == 0 ? 0 : std::max<std::size_t>(execution.memory / 5, 1);
  Execution rest = engine::part_of(execution, 0, before_tracing);
  rest.memory = 4 * fifth;
  network::EvidenceGatherer gatherer({region.size(0), region.size(1), region.size(2)}, fifth);
  const Index3 to_region{-region.begin[0], -region.begin[1], -region.begin[2]};
  try {
    compute(
        [&](View<const float> piece) {
          gatherer.add({piece.data, shifted(piece.box, to_region)});
        },
        rest);
  } catch (const MemoryShortage& shortage) {
    throw MemoryShortage(5 * (shortage.least() / 4 + 1));
  }
  engine::require_memory(execution, 5 * gatherer.bytes());
  return std::move(gatherer).evidence();
}

Network trace_mask(Evidence evidence, const Scan& scan, bool shows_radii, double min_length,
                   const Execution& execution) {
  network::Runs runs;
  engine::for_each_plane(scan_of(scan.grid, evidence),
                         [&](View<const float> plane) { network::append_runs(plane, runs); });
  return network::trace({std::move(runs), std::move(evidence), scan, false, shows_radii},
                        min_length, engine::part_of(execution, before_tracing, 1));
}

}  // namespace

void check(const CenterlineSettings& settings, const Grid& grid) {
  check_grid(grid);
  check_within(grid, settings.region.value_or(grid.box()));
  require_not_negative("least length", settings.min_length);
  require(std::isfinite(settings.threshold.value_or(0)), "the threshold must be finite");
}

Network centerlines(const Scan& scan, const VesselnessSettings& vesselness,
                    const CenterlineSettings& settings, const Execution& execution) {
  check(settings, scan.grid);
  const Box region = settings.region.value_or(scan.grid.box());
  VesselnessSettings used = vesselness;
  used.contrast.reset();
  const bool by_probability = segment::takes_probability(used, settings.threshold);
  Evidence evidence = gather(region, execution, [&](const Write& write, const Execution& rest) {
    const VesselnessOutput maps{.write = [&](const VesselnessMaps& m) { write(m.probability); },
                                .region = region,
                                .probability = true};
    used = by_probability ? orisco::vesselness(scan, used, maps, rest)
                          : segment_vessels(scan, used, settings.threshold,
                                            {.mask = write, .region = region}, rest)
                                .settings;
  });
  const Scan greys = cropped(vessel::with_bright_vessels(scan, used), region);
  if (!by_probability) {
    return trace_mask(std::move(evidence), greys, !used.hollow, settings.min_length, execution);
  }
  network::Runs runs;
  segment::segment(scan_of(greys.grid, evidence), used, std::nullopt,
                   [&](View<const float> plane) { network::append_runs(plane, runs); },
                   {.threads = execution.threads});
  return network::trace({std::move(runs), std::move(evidence), greys, true, !used.hollow},
                        settings.min_length, engine::part_of(execution, before_tracing, 1));
}

Network centerlines_of_mask(const Scan& mask, const CenterlineSettings& settings,
                            const Execution& execution) {
  check(settings, mask.grid);
  const Scan part = cropped(mask, settings.region.value_or(mask.grid.box()));
  const auto is_label = [](float value) {
    return !std::isfinite(value) || (value >= 0 && value == std::floor(value));
  };
  const auto read = [&](const Write& write, const Execution& rest) {
    engine::for_each_plane(part, [&](View<float> plane) {
      if (const float* odd = std::ranges::find_if_not(plane, is_label);
          !settings.threshold && odd != plane.end()) {
        throw std::invalid_argument(text("a mask holds 0 and labels, but this one holds ", *odd,
                                         "; give a threshold, or treat it as a scan"));
      }
      std::ranges::transform(plane, plane.begin(),
                             [least = settings.threshold.value_or(0)](float value) {
                               return std::isfinite(value) && value > least ? 1.0F : 0.0F;
                             });
      write(plane);
      if (rest.progress) {
        rest.progress(1.0 * plane.box.end[2] / part.grid.size[2]);
      }
    });
  };
  return trace_mask(gather(part.grid.box(), execution, read), part, false, settings.min_length,
                    execution);
}

}  // namespace orisco
