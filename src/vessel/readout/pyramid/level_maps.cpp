#include "orisco/vessel/readout/pyramid/level_maps.h"

#include "orisco/engine/resample/morphology.h"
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

}  // namespace

LevelMaps::LevelMaps(const Level& level, const Invariants& measure,
                     const engine::ScaleFilter& filter, std::span<const Extent> steps,
                     engine::IsNeeded is_needed)
    : level_(level),
      measure_(measure),
      filter_(filter),
      is_needed_(std::move(is_needed)),
      smooth_(most_in(&Extent::needed, steps)) {
  for (int place = 0; place < measure.channels(); ++place) {
    measured_.emplace_back(most_kept(measure, place, steps));
  }
  for (int channel = minus_lowest; channel <= roughness; ++channel) {
    surroundings_.emplace_back(most_in(&Extent::valid, steps));
  }
}

std::size_t LevelMaps::bytes(const Invariants& measure, std::span<const Extent> steps) {
  std::ptrdiff_t samples = most_in(&Extent::needed, steps) +
                           (roughness + 1 - minus_lowest) * most_in(&Extent::valid, steps);
  for (int place = 0; place < measure.channels(); ++place) {
    samples += most_kept(measure, place, steps);
  }
  return samples * sizeof(float);
}

void LevelMaps::advance(const Extent& step, View<const float> source,
                        engine::ScaleFilter::Workspace& workspace, engine::Scheduler& scheduler) {
  const bool is_first = smooth_.box.empty();
  std::vector<View<float>> fresh(measured_.size());
  scheduler.run(measure_.channels(), 0, [&](int place, int /*thread*/) {
    fresh[place] = measured_[place].slide_to(kept(measure_, place, step, is_first));
  });
  if (!fresh[0].box.empty()) {
    filter_.run(source, fresh, workspace, scheduler, is_needed_);
  }
  level_.low_pass.resample(source, smooth_.slide_to(step.needed), scheduler);
  describe_surroundings(engine::slide_all(surroundings_, step.valid, scheduler), workspace,
                        scheduler);
}

void LevelMaps::describe_surroundings(const Box& box, engine::ScaleFilter::Workspace& workspace,
                                      engine::Scheduler& scheduler) {
  const int channels = static_cast<int>(surroundings_.size());
  const std::vector<Box> piles = engine::piles_of(box);
  scheduler.run(channels * static_cast<int>(piles.size()), 0, [&](int task, int thread) {
    const Box& pile = piles[task / channels];
    const int channel = minus_lowest + task % channels;
    for (int z = pile.begin[2]; z < pile.end[2]; ++z) {
      describe(static_cast<Channel>(channel),
               engine::rows_of(surroundings_[channel - minus_lowest], engine::plane_of(pile, z)),
               workspace.threads[thread].values);
    }
  });
}

void LevelMaps::describe(Channel channel, View<float> plane, engine::Scratch& room) const {
  switch (channel) {
    case minus_lowest:
      return engine::dilate_plane(smooth_, level_.around, plane, room, -1);
    case highest:
      return engine::dilate_plane(smooth_, level_.near, plane, room);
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
  views[smooth] = smooth_;
  std::ranges::copy(surroundings_, &views[minus_lowest]);
  return views;
}

}  // namespace orisco::vessel::readout
