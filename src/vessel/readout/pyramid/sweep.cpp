#include "orisco/vessel/readout/pyramid/sweep.h"

#include "orisco/engine/schedule/read_ahead.h"
#include "orisco/vessel/readout/statistics.h"

namespace orisco::vessel::readout {
namespace {

using engine::Column;
using engine::Step;

std::vector<engine::Scale> scales_of(const Pyramid& pyramid, int count) {
  std::vector<engine::Scale> scales;
  std::ranges::transform(std::span(pyramid.levels).first(count), std::back_inserter(scales),
                         &Level::scale);
  return scales;
}

double gathering_cost(const Overview& overview) {
  return 0.02 * static_cast<double>(overview.source().count());
}

}  // namespace

Sweep::Sweep(const VesselnessSettings& settings, const Grid& grid, const VesselnessOutput& output,
             const Execution& execution, Planes planes, const VisitBytes& visit_bytes)
    : pyramid_(wavelet::Wavelet(settings.wavelet), grid, sought_radii(settings, grid).high),
      measures_{Invariants(pyramid_.wavelets[0], grid, output.direction),
                Invariants(pyramid_.wavelets[1], grid, output.direction)},
      region_(output.region.value_or(grid.box())),
      planes_(planes) {
  check_within(grid, region_);
  for (int level = 0; output.fit_tiles_to_region && level < pyramid_.count(); ++level) {
    engine::Tiling& tiling = pyramid_.levels[level].scale.tiling;
    tiling = tiling.fitted_to(pyramid_.needed(level, region_));
  }
  // Each column's wide levels reach far into the others, so columns share the bins if there is
  // room.
  const std::size_t bin_bytes = HeldBins::bytes(overview_for(region_).bins());
  if (bin_bytes <= execution.memory / 8) {
    try {
      route_ = plan(bin_bytes, execution, visit_bytes);
      shares_bins_ = route_.columns.size() > 1;
      return;
    } catch (const MemoryShortage&) {
      // The least memory is that without sharing.
    }
  }
  route_ = plan(0, execution, visit_bytes);
}

engine::Route Sweep::plan(std::size_t shared_bytes, const Execution& execution,
                          const VisitBytes& visit_bytes) const {
  const int threads = engine::thread_count(execution);
  const auto is_whole = [&](const Column& column) {
    return hull(column.front().slab, column.back().slab) == region_;
  };
  const auto column_bytes = [&](const Column& column) {
    return bytes(column, threads) + (is_whole(column) ? 0 : shared_bytes) +
           engine::most(column, [&](const Step& step) { return visit_bytes(pyramid_, step.slab); });
  };
  const auto needs = [&](std::size_t level, const Box& slab) {
    return pyramid_.needed(static_cast<int>(level), slab);
  };
  return engine::plan_route({scales_of(pyramid_, fine_levels),
                             needs,
                             {},
                             pyramid_.image.box(),
                             column_bytes,
                             pyramid_.levels[0].around[2],
                             engine::tile_depth / 2},
                            region_, execution);
}

Extent Sweep::extent(int level, const Box& slab) const {
  const Box needed = pyramid_.needed(level, slab);
  const int top = pyramid_.levels[level].scale.tiling.whole_tiles(needed).end[2];
  Box valid = pyramid_.boxes(slab)[level];
  if (planes_ == Planes::fresh && level > 0 && slab.begin[2] > region_.begin[2]) {
    valid.begin[2] = pyramid_.boxes(engine::plane_of(slab, slab.begin[2] - 1))[level].end[2];
  }
  return {valid, needed, engine::planes_of(needed, needed.begin[2], top)};
}

std::vector<Extent> Sweep::extents(int level, const Column& column) const {
  std::vector<Extent> result(column.size());
  std::ranges::transform(column, result.begin(),
                         [&](const Step& step) { return extent(level, step.slab); });
  return result;
}

Box Sweep::held(int level, const Column& column) const {
  return hull(extent(level, column.front().slab).held, extent(level, column.back().slab).held);
}

Overview Sweep::overview_for(const Column& column) const {
  return overview_for(hull(column.front().slab, column.back().slab));
}

Overview Sweep::overview_for(const Box& voxels) const {
  Box bins;
  Box image = voxels;
  for (int level = 0; level < pyramid_.count(); ++level) {
    Box& whole = level < fine_levels ? image : bins;
    const Box source = pyramid_.levels[level].scale.source(extent(level, voxels).held);
    whole = whole.empty() ? source : hull(whole, source);
  }
  return {pyramid_, bins, image};
}

std::vector<std::ptrdiff_t> Sweep::largest_boxes() const {
  std::vector<std::ptrdiff_t> counts(pyramid_.count());
  for (const Column& column : route_.columns) {
    for (const Step& step : column) {
      std::ranges::transform(
          counts, pyramid_.descent_boxes(step.slab, &step != column.data()), counts.begin(),
          [](std::ptrdiff_t most, const Box& box) { return std::max(most, box.count()); });
    }
  }
  return counts;
}

double Sweep::cost() const {
  double sum = shares_bins_ ? gathering_cost(overview_for(region_)) : 0;
  for (const Column& column : route_.columns) {
    sum += shares_bins_ ? 0 : gathering_cost(overview_for(column));
    for (int level = 0; level < pyramid_.count(); ++level) {
      sum += static_cast<double>(held(level, column).count());
    }
  }
  return sum;
}

std::size_t Sweep::bytes(const Column& column, int threads) const {
  std::size_t kept =
      engine::most(column, [](const Step& step) { return engine::bytes_of(step.image); });
  std::size_t per_thread = 0;
  for (int level = 0; level < pyramid_.count(); ++level) {
    const engine::Scale& scale = pyramid_.levels[level].scale;
    const auto kernels = static_cast<int>(measure_of(level).harmonics().size());
    kept += engine::FilterBank::bytes(kernels, scale.tiling) +
            LevelMaps::bytes(pyramid_.levels[level], measure_of(level), extents(level, column));
    per_thread = std::max(per_thread, engine::FilterBank::workspace_bytes(kernels, scale.tiling));
  }
  const std::size_t plane = engine::bytes_of(engine::plane_of(column[0].image, 0));
  return kept + threads * (per_thread + 5 * plane) + overview_for(column).bytes(threads);
}

void Sweep::advance(std::vector<LevelMaps>& levels, const Box& slab,
                    const std::array<View<const float>, 2>& sources,
                    engine::ScaleFilter::Workspace& workspace, engine::Scheduler& scheduler) const {
  const std::vector<Box> boxes = pyramid_.boxes(slab);
  const auto advance_level = [&](int level, auto& memory, engine::Scheduler& runner) {
    levels[level].advance(extent(level, slab), sources[level < fine_levels ? 0 : 1], memory,
                          runner);
  };
  const auto keeps_all_busy = [&](int level) {
    const engine::Tiling& tiling = pyramid_.levels[level].scale.tiling;
    return std::ssize(tiling.tiles(engine::plane_of(boxes[level], boxes[level].begin[2]))) >=
           scheduler.threads();
  };
  int first = 0;
  for (; first < pyramid_.count() && (first < fine_levels || keeps_all_busy(first)); ++first) {
    advance_level(first, workspace, scheduler);
  }
  // The others have too few tiles to share, so each gets a thread, with that thread's memory.
  scheduler.run(pyramid_.count() - first, 0, [&](int i, int thread) {
    engine::Scheduler alone({.threads = 1});
    engine::ScaleFilter::Workspace own(alone);
    std::swap(own.threads[0], workspace.threads[thread]);
    advance_level(first + i, own, alone);
    std::swap(own.threads[0], workspace.threads[thread]);
  });
}

void Sweep::run(const Scan& scan, const BinSums* sums, const Visit& visit,
                engine::Scheduler& scheduler) const {
  std::vector<std::optional<engine::ScaleFilter>> filters(pyramid_.count());
  const auto make_filter = [&](int level, int /*thread*/) {
    if (!filters[level]) {
      filters[level].emplace(pyramid_.levels[level].scale, pyramid_.wavelet_of(level),
                             measure_of(level));
    }
  };
  std::optional<HeldBins> shared;
  if (sums == nullptr && shares_bins_) {
    sums = &shared
                .emplace(scan, pyramid_.overview, overview_for(region_).bins(), scheduler,
                         gathering_cost(overview_for(region_)))
                .sums();
  }
  for (const Column& column : route_.columns) {
    Overview overview = overview_for(column);
    overview.gather(scan, sums, scheduler, gathering_cost(overview));
    const std::size_t voxels =
        engine::most(column, [](const Step& step) { return step.image.count(); });
    const auto memory = engine::allocate<float>(static_cast<std::ptrdiff_t>(voxels), scheduler);
    engine::Window image(std::span(memory.get(), voxels));
    View<float> fresh;
    std::size_t steps_read = 0;
    const auto read_step = [&](std::size_t i) {
      if (i == steps_read && i < column.size()) {
        ++steps_read;
        fresh = image.slide_to(column[i].image);
        engine::read_in_layers(scan.read, fresh);
      }
    };
    scheduler.run(pyramid_.count(), 0, make_filter, [&] { read_step(0); });
    std::vector<LevelMaps> levels;
    levels.reserve(pyramid_.count());
    for (int level = 0; level < pyramid_.count(); ++level) {
      const auto is_needed = [&, level, reach = pyramid_.influence(level)](const Box& samples) {
        return overview.may_take_part(pyramid_.levels[level].scale.grid, grown(samples, reach));
      };
      levels.emplace_back(pyramid_.levels[level], measure_of(level), *filters[level],
                          extents(level, column), is_needed, scheduler);
    }
    engine::ScaleFilter::Workspace workspace(scheduler);
    for (std::size_t i = 0; i < column.size(); ++i) {
      read_step(i);
      overview.fill(fresh, scheduler);
      advance(levels, column[i].slab, {image, overview.image()}, workspace, scheduler);
      visit(column[i].slab, levels, [&] { read_step(i + 1); });
    }
  }
}

}  // namespace orisco::vessel::readout
