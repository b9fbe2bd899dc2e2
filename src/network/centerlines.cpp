#include "orisco/network/centerlines.h"

#include "orisco/network/tracing.h"
#include "orisco/numeric/require.h"
#include "orisco/segment/mask.h"
#include "orisco/segment/stage.h"
#include "orisco/vessel/intensities.h"
#include "orisco/vessel/settings.h"

namespace orisco {
namespace {

using network::Evidence;
using Write = std::function<void(View<const float>)>;

/// Of the progress.
constexpr double before_mapping = 0.05;
constexpr double before_tracing = 0.85;

Index3 to_origin(const Box& region) {
  return {-region.begin[0], -region.begin[1], -region.begin[2]};
}

/// Gathers the evidence of a region. Its size is not known before, so it gets a fifth of the
/// memory, and the computation the rest.
class Gathering {
 public:
  Gathering(const Box& region, const Execution& execution)
      : execution_(execution),
        fifth_(execution.memory == 0 ? 0 : std::max<std::size_t>(execution.memory / 5, 1)),
        to_region_(to_origin(region)),
        gatherer_({region.size(0), region.size(1), region.size(2)}, fifth_) {}

  /// Takes pieces at their place in the scan.
  Write writer() {
    return [this](View<const float> piece) {
      gatherer_.add({piece.data, shifted(piece.box, to_region_)});
    };
  }

  void run(const std::function<void(const Execution&)>& compute) const {
    Execution rest = engine::part_of(execution_, 0, before_tracing);
    rest.memory = 4 * fifth_;
    try {
      compute(rest);
    } catch (const MemoryShortage& shortage) {
      throw MemoryShortage(5 * (shortage.least() / 4 + 1));
    }
    engine::require_memory(execution_, 5 * gatherer_.bytes());
  }

  Scan scan(const Grid& grid) const { return scan_of(grid, gatherer_.evidence()); }
  Evidence evidence() && { return std::move(gatherer_).evidence(); }

 private:
  const Execution& execution_;
  std::size_t fifth_;
  Index3 to_region_;
  network::EvidenceGatherer gatherer_;
};

/// Takes the planes of a region's mask in rising z, at their place in the scan.
Write collector(network::Runs& runs, const Box& region, const CenterlineSettings& settings) {
  return [&runs, region, &settings](View<const float> plane) {
    if (settings.write_mask) {
      settings.write_mask(plane);
    }
    network::append_runs({plane.data, shifted(plane.box, to_origin(region))}, runs);
  };
}

/// For evidence that is a mask already.
void collect(const Scan& mask, const Box& region, const Write& collector) {
  engine::for_each_plane(mask, [&](View<const float> plane) {
    collector({plane.data, shifted(plane.box, region.begin)});
  });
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
  const Grid grid = cropped(scan, region).grid;
  VesselnessSettings used = vessel::explicit_settings(vesselness);
  used.contrast.reset();
  const bool by_probability = segment::takes_probability(used, settings.threshold);
  Gathering gathering(region, execution);
  std::optional<segment::MaskStage> stage;
  gathering.run([&](const Execution& rest) {
    if (!by_probability) {
      const MaskOutput mask{.mask = gathering.writer(), .region = region};
      used = segment_vessels(scan, used, settings.threshold, mask, rest).settings;
      return;
    }
    const VesselnessOutput maps{.write = [&](const VesselnessMaps& piece) { stage->add(piece); },
                                .region = region,
                                .probability = true};
    vesselness_memory(used, scan.grid, maps, rest);
    used = complete(used, scan, engine::part_of(rest, 0, before_mapping));
    stage.emplace(used, std::nullopt, region,
                  segment::MapStore{gathering.writer(), [&] { return gathering.scan(grid); }});
    orisco::vesselness(scan, used, maps, engine::part_of(rest, before_mapping, 1));
  });
  network::Runs runs;
  if (stage) {
    stage->finish(collector(runs, region, settings), {.threads = execution.threads});
  } else {
    collect(gathering.scan(grid), region, collector(runs, region, settings));
  }
  const Scan greys = cropped(vessel::with_bright_vessels(scan, used), region);
  return network::trace(
      {std::move(runs), std::move(gathering).evidence(), greys, by_probability, !used.hollow},
      settings.min_length, engine::part_of(execution, before_tracing, 1));
}

Network centerlines_of_mask(const Scan& mask, const CenterlineSettings& settings,
                            const Execution& execution) {
  check(settings, mask.grid);
  const Box region = settings.region.value_or(mask.grid.box());
  const Scan part = cropped(mask, region);
  const auto is_label = [](float value) {
    return !std::isfinite(value) || (value >= 0 && value == std::floor(value));
  };
  Gathering gathering(part.grid.box(), execution);
  gathering.run([&, write = gathering.writer()](const Execution& rest) {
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
  });
  network::Runs runs;
  collect(gathering.scan(part.grid), region, collector(runs, region, settings));
  return network::trace({std::move(runs), std::move(gathering).evidence(), part, false, false},
                        settings.min_length, engine::part_of(execution, before_tracing, 1));
}

}  // namespace orisco
