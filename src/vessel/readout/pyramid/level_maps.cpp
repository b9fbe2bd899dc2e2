#include "orisco/vessel/readout/pyramid/level_maps.h"

#include <numeric>
#include <utility>

#include "orisco/engine/resample/morphology.h"
#include "orisco/engine/schedule/piles.h"
#include "orisco/engine/schedule/route.h"

namespace orisco::vessel::readout {

namespace {

/// The first step measures all channels alike. Later, most need not keep the planes below.
Box kept(const Invariants& measure, int place, const Extent& step, bool is_first) {
  return is_first || measure.is_read_around(place)
             ? step.held
             : engine::planes_of(step.held, step.valid.begin[2], step.held.end[2]);
}

std::ptrdiff_t most_kept(const Invariants& measure, int place, std::span<const Extent> steps) {
  return static_cast<std::ptrdiff_t>(engine::most(steps, [&](const Extent& step) {
    return kept(measure, place, step, &step == steps.data()).count();
  }));
}

std::ptrdiff_t most_in(Box Extent::*box, std::span<const Extent> steps) {
  return static_cast<std::ptrdiff_t>(
      engine::most(steps, [&](const Extent& step) { return (step.*box).count(); }));
}

std::ptrdiff_t most_shrunk(const engine::Scale& scale, std::span<const Extent> steps) {
  std::ptrdiff_t most = 0;
  int done = 0;
  for (const Extent& step : steps) {
    const Box fresh =
        engine::planes_of(step.held, std::max(done, step.held.begin[2]), step.held.end[2]);
    if (scale.density < 1 && !fresh.empty()) {
      most = std::max(most, scale.tiling.source(fresh).count());
    }
    done = step.held.end[2];
  }
  return most;
}

constexpr int described_count = roughness + 1 - smooth;

/// Of the windows: the measured ones, the described ones, and the shrunk source.
std::vector<std::ptrdiff_t> capacities(const Level& level, const Invariants& measure,
                                       std::span<const Extent> steps) {
  std::vector<std::ptrdiff_t> counts;
  counts.reserve(measure.channels() + described_count + 1);
  for (int place = 0; place < measure.channels(); ++place) {
    counts.push_back(most_kept(measure, place, steps));
  }
  counts.push_back(most_in(&Extent::held, steps));
  counts.insert(counts.end(), described_count - 1, most_in(&Extent::valid, steps));
  counts.push_back(most_shrunk(level.scale, steps));
  // An odd number of whole lines keeps the channels from sharing the sets of the cache.
  std::ranges::transform(counts, counts.begin(),
                         [](std::ptrdiff_t count) { return (count + 15) / 32 * 32 + 16; });
  return counts;
}

}  // namespace

LevelMaps::LevelMaps(const Level& level, const Invariants& measure,
                     const engine::ScaleFilter& filter, std::span<const Extent> steps,
                     engine::IsNeeded is_needed)
    : level_(level), measure_(measure), filter_(filter), is_needed_(std::move(is_needed)) {
  const std::vector<std::ptrdiff_t> counts = capacities(level, measure, steps);
  memory_ = engine::allocate<float>(std::reduce(counts.begin(), counts.end()));
  for (float* next = memory_.get(); const std::ptrdiff_t count : counts) {
    windows_.emplace_back(std::span(std::exchange(next, next + count), count));
  }
  measured_ = std::span(windows_).first(measure.channels());
  described_ = std::span(windows_).subspan(measure.channels(), described_count);
}

std::size_t LevelMaps::bytes(const Level& level, const Invariants& measure,
                             std::span<const Extent> steps) {
  const std::vector<std::ptrdiff_t> counts = capacities(level, measure, steps);
  return sizeof(float) * std::reduce(counts.begin(), counts.end());
}

void LevelMaps::advance(const Extent& step, View<const float> source,
                        engine::ScaleFilter::Workspace& workspace, engine::Scheduler& scheduler) {
  const bool is_first = described(smooth).box.empty();
  std::vector<View<float>> fresh(measured_.size());
  scheduler.run(measure_.channels(), 0, [&](int place, int /*thread*/) {
    fresh[place] = measured_[place].slide_to(kept(measure_, place, step, is_first));
  });
  if (!fresh[0].box.empty()) {
    filter_.run_tiles(shrink(source, fresh[0].box, scheduler), fresh, workspace, scheduler,
                      {is_needed_});
  }
  level_.low_pass.resample(source, described(smooth).slide_to(step.held), scheduler);
  describe_surroundings(engine::slide_all(described_.subspan(1), step.valid, scheduler), workspace,
                        scheduler);
}

View<const float> LevelMaps::shrink(View<const float> source, const Box& box,
                                    engine::Scheduler& scheduler) {
  const engine::Scale& scale = level_.scale;
  if (scale.density == 1) {
    return source;
  }
  engine::Window& shrunk = windows_.back();
  scale.down.resample(source, shrunk.slide_to(scale.tiling.source(box)), scheduler);
  return shrunk;
}

void LevelMaps::describe_surroundings(const Box& box, engine::ScaleFilter::Workspace& workspace,
                                      engine::Scheduler& scheduler) {
  if (box.empty()) {
    return;
  }
  const std::vector<Box> piles =
      engine::pieces_of(box, engine::pile_of_rows(box, described(smooth).box));
  // The sources of one channel fit in the cache, but not those of all.
  constexpr int per_pile = roughness + 1 - minus_lowest;
  scheduler.run(per_pile * static_cast<int>(piles.size()), 0, [&](int i, int thread) {
    const auto channel = static_cast<Channel>(minus_lowest + i % per_pile);
    const Box& pile = piles[i / per_pile];
    for (int z = pile.begin[2]; z < pile.end[2]; ++z) {
      describe(channel, engine::rows_of(described(channel), engine::plane_of(pile, z)),
               workspace.threads[thread].values);
    }
  });
}

void LevelMaps::describe(Channel channel, View<float> plane, engine::Scratch& room) const {
  switch (channel) {
    case minus_lowest:
      return engine::dilate_plane(described(smooth), level_.around, plane, room, true);
    case highest:
      return engine::dilate_plane(described(smooth), level_.near, plane, room);
    case best_tube:
      return engine::dilate_plane(measured_[tube], level_.near, plane, room);
    case amplitude:
      return level_.near_mean.resample_plane(measured_[Invariants::own_amplitude], plane, room);
    default:
      return level_.around_mean.resample_plane(measured_[measure_.own_roughness()], plane, room);
  }
}

std::array<View<const float>, channel_count> LevelMaps::channels() const {
  std::array<View<const float>, channel_count> views;
  for (int channel = 0; channel < channel_count; ++channel) {
    if (const auto place = measure_.place_of(static_cast<Channel>(channel))) {
      views[channel] = measured_[*place];
    }
  }
  std::ranges::copy(described_, &views[smooth]);
  return views;
}

}  // namespace orisco::vessel::readout
