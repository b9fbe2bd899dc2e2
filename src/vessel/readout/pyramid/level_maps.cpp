#include "orisco/vessel/readout/pyramid/level_maps.h"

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

/// An odd number of whole lines keeps the channels from sharing the sets of the cache.
std::ptrdiff_t in_odd_lines(std::ptrdiff_t floats) {
  return (floats + 15) / 32 * 32 + 16;
}

constexpr int described_count = roughness + 1 - minus_lowest;

}  // namespace

struct LevelMaps::Capacities {
  Capacities(const Level& level, const Invariants& measure, std::span<const Extent> steps)
      : described(in_odd_lines(most_in(&Extent::valid, steps))),
        shrunk(most_shrunk(level.scale, steps)) {
    for (int place = 0; place < measure.channels(); ++place) {
      measured.push_back(in_odd_lines(most_kept(measure, place, steps)));
    }
    measured.push_back(in_odd_lines(most_in(&Extent::held, steps)));
  }

  /// The described channels lie behind the measured ones, and the shrunk source behind them.
  std::ptrdiff_t start_of(int described_index) const {
    return engine::WindowTrain::floats_for(measured) + described_index * described;
  }
  std::ptrdiff_t total() const { return start_of(described_count) + shrunk; }

  std::vector<std::ptrdiff_t> measured;
  std::ptrdiff_t described;
  std::ptrdiff_t shrunk;
};

LevelMaps::LevelMaps(const Level& level, const Invariants& measure,
                     const engine::ScaleFilter& filter, std::span<const Extent> steps,
                     engine::IsNeeded is_needed, engine::Scheduler& scheduler)
    : LevelMaps(level, measure, filter, Capacities(level, measure, steps), std::move(is_needed),
                scheduler) {}

LevelMaps::LevelMaps(const Level& level, const Invariants& measure,
                     const engine::ScaleFilter& filter, const Capacities& capacities,
                     engine::IsNeeded is_needed, engine::Scheduler& scheduler)
    : level_(level),
      measure_(measure),
      filter_(filter),
      is_needed_(std::move(is_needed)),
      memory_(engine::allocate<float>(capacities.total(), scheduler)),
      measured_(capacities.measured, memory_.get()),
      shrunk_(std::span(memory_.get() + capacities.start_of(described_count), capacities.shrunk)) {
  for (int i = 0; i < described_count; ++i) {
    described_.emplace_back(std::span(&memory_[capacities.start_of(i)], capacities.described));
  }
}

std::size_t LevelMaps::bytes(const Level& level, const Invariants& measure,
                             std::span<const Extent> steps) {
  return sizeof(float) * Capacities(level, measure, steps).total();
}

void LevelMaps::advance(const Extent& step, View<const float> source,
                        engine::ScaleFilter::Workspace& workspace, engine::Scheduler& scheduler) {
  const bool is_first = low_pass().box.empty();
  std::vector<Box> boxes(measure_.channels() + 1, step.held);
  for (int place = 0; place < measure_.channels(); ++place) {
    boxes[place] = kept(measure_, place, step, is_first);
  }
  const std::vector<View<float>> fresh = measured_.slide_to(boxes);
  if (!fresh[0].box.empty()) {
    filter_.run_tiles(shrink(source, fresh[0].box, scheduler),
                      std::span(fresh).first(measure_.channels()), workspace, scheduler,
                      {is_needed_});
    level_.low_pass.resample(source, fresh.back(), scheduler);
  }
  describe_surroundings(engine::slide_all(described_, step.valid, scheduler), workspace, scheduler);
}

View<const float> LevelMaps::shrink(View<const float> source, const Box& box,
                                    engine::Scheduler& scheduler) {
  const engine::Scale& scale = level_.scale;
  if (scale.density == 1) {
    return source;
  }
  scale.down.resample(source, shrunk_.slide_to(scale.tiling.source(box)), scheduler);
  return shrunk_;
}

void LevelMaps::describe_surroundings(const Box& box, engine::ScaleFilter::Workspace& workspace,
                                      engine::Scheduler& scheduler) {
  if (box.empty()) {
    return;
  }
  const std::vector<Box> piles = engine::pieces_of(box, engine::pile_of_rows(box, low_pass().box));
  // The sources of one channel fit in the cache, but not those of all.
  scheduler.run(described_count * static_cast<int>(piles.size()), 0, [&](int i, int thread) {
    const auto channel = static_cast<Channel>(minus_lowest + i % described_count);
    const Box& pile = piles[i / described_count];
    for (int z = pile.begin[2]; z < pile.end[2]; ++z) {
      describe(channel, engine::rows_of(described(channel), engine::plane_of(pile, z)),
               workspace.threads[thread].values);
    }
  });
}

void LevelMaps::describe(Channel channel, View<float> plane, engine::Scratch& room) const {
  switch (channel) {
    case minus_lowest:
      return engine::dilate_plane(low_pass(), level_.around, plane, room, true);
    case highest:
      return engine::dilate_plane(low_pass(), level_.near, plane, room);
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
  views[smooth] = low_pass();
  std::ranges::copy(described_, &views[minus_lowest]);
  return views;
}

}  // namespace orisco::vessel::readout
