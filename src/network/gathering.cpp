#include "orisco/network/gathering.h"

#include "orisco/network/skeleton/holes.h"
#include "orisco/numeric/require.h"

namespace orisco::network {
namespace {

constexpr std::size_t evidence_parts = 5;
/// For a region of which a tenth is vessel, and all lies near one.
constexpr std::size_t dense_bytes_per_voxel = 14;

}  // namespace

Gathering::Gathering(const Grid& grid, const Box& region, const Execution& execution, Write copy)
    : grid_(cropped({grid, {}}, region).grid),
      region_(region),
      execution_(execution),
      copy_(std::move(copy)),
      fifth_(execution.memory == 0 ? 0
                                   : std::max<std::size_t>(execution.memory / evidence_parts, 1)),
      gatherer_(grid_.size, fifth_) {}

void Gathering::run(const std::function<void(const Execution&)>& compute) const {
  Execution rest = execution_;
  rest.memory = (evidence_parts - 1) * fifth_;
  try {
    compute(rest);
  } catch (const MemoryShortage& shortage) {
    throw MemoryShortage(evidence_parts * (shortage.least() / (evidence_parts - 1) + 1));
  }
  engine::require_memory(execution_, evidence_parts * gatherer_.bytes());
}

View<const float> Gathering::within_region(View<const float> piece) const {
  return {piece.data,
          shifted(piece.box, {-region_.begin[0], -region_.begin[1], -region_.begin[2]})};
}

void Gathering::add_evidence(View<const float> piece) {
  gatherer_.add(within_region(piece));
}

void Gathering::add_mask(View<const float> plane) {
  if (copy_) {
    copy_(plane);
  }
  engine::for_each_run_above(0, within_region(plane),
                             [&](const engine::Run& run) { runs_.push_back(run); });
}

void Gathering::take_evidence_as_mask() {
  engine::for_each_plane(evidence_scan(), [&](View<const float> plane) {
    add_mask({plane.data, shifted(plane.box, region_.begin)});
  });
}

Findings Gathering::findings(Scan greys, std::optional<Gaps> gaps, bool shows_radii) && {
  Findings found{std::move(runs_), std::move(gatherer_).evidence(),
                 cropped(std::move(greys), region_), gaps, shows_radii};
  if (gaps) {
    engine::require_memory(execution_,
                           found.evidence.bytes() + found.mask.size() * filling_bytes_per_run);
    engine::Scheduler scheduler({.threads = execution_.threads});
    fill_pores(found.mask, found.evidence, scheduler);
  }
  return found;
}

Scan binary(const Scan& mask, std::optional<double> threshold) {
  return {mask.grid, [read = mask.read, threshold](View<float> view) {
            read(view);
            const float* odd = std::ranges::find_if(view, [](float value) {
              return std::isfinite(value) && (value < 0 || value != std::floor(value));
            });
            if (!threshold && odd != view.end()) {
              throw std::invalid_argument(text("a mask holds 0 and labels, but this one holds ",
                                               *odd, "; give a threshold, or treat it as a scan"));
            }
            std::ranges::transform(view, view.begin(),
                                   [least = threshold.value_or(0)](float value) {
                                     return std::isfinite(value) && value > least ? 1.0F : 0.0F;
                                   });
          }};
}

void read_planes(const Scan& image, const Box& region, const Write& write,
                 const Execution& execution) {
  engine::for_each_plane(cropped(image, region), [&](View<const float> plane) {
    write({plane.data, shifted(plane.box, region.begin)});
    if (execution.progress) {
      execution.progress(1.0 * plane.box.end[2] / region.size(2));
    }
  });
}

void with_safe_advice(const Box& region, const std::function<void()>& trace) {
  try {
    trace();
  } catch (const MemoryShortage& shortage) {
    throw MemoryShortage(std::max(shortage.least(), dense_bytes_per_voxel * region.count()));
  }
}

}  // namespace orisco::network
