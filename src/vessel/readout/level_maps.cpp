#include "orisco/vessel/readout/level_maps.h"

#include "orisco/engine/resample/morphology.h"

namespace orisco::vessel::readout {

LevelMaps::LevelMaps(const Level& level, const Invariants& measure,
                     const engine::ScaleFilter& filter, std::ptrdiff_t most_held,
                     std::ptrdiff_t most_valid)
    : level_(level), measure_(measure), filter_(filter), smooth_(most_held) {
  for (int channel = 0; channel < filter.channels(); ++channel) {
    measured_.emplace_back(most_held);
  }
  for (int channel = minus_lowest; channel < channel_count; ++channel) {
    surroundings_.emplace_back(most_valid);
  }
}

std::size_t LevelMaps::bytes(const Invariants& measure, const Box& held, const Box& box) {
  return (measure.channels() + 1) * engine::bytes_of(held) +
         (channel_count - minus_lowest) * engine::bytes_of(box);
}

void LevelMaps::advance(const Box& held, const Box& box, View<const float> source,
                        engine::ScaleFilter::Workspace& workspace, engine::Scheduler& scheduler) {
  const Box new_samples = engine::slide_all(measured_, held, scheduler);
  const View<float> smoothed = smooth_.slide_to(held);
  if (!smoothed.box.empty()) {
    std::vector<View<float>> fresh;
    for (const engine::Window& window : measured_) {
      fresh.push_back(engine::planes_of(window, new_samples.begin[2], new_samples.end[2]));
    }
    filter_.run(source, fresh, workspace, scheduler);
    scheduler.run_planes(smoothed.box, [&](int z, int thread) {
      const View<float> plane = engine::plane_of(smoothed, z);
      level_.low_pass.resample_plane(source, plane, workspace.threads[thread].values);
    });
  }
  describe_surroundings(engine::slide_all(surroundings_, box, scheduler), workspace, scheduler);
}

void LevelMaps::describe_surroundings(const Box& box, engine::ScaleFilter::Workspace& workspace,
                                      engine::Scheduler& scheduler) {
  const int channels = static_cast<int>(surroundings_.size());
  scheduler.run(channels * box.size(2), 0, [&](int task, int thread) {
    const int channel = minus_lowest + task % channels;
    const View<float> plane =
        engine::plane_of(surroundings_[channel - minus_lowest], box.begin[2] + task / channels);
    engine::Scratch& room = workspace.threads[thread].values;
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
  });
}

std::array<View<const float>, channel_count> LevelMaps::channels() const {
  std::array<View<const float>, channel_count> views;
  for (int channel = 0; channel < smooth; ++channel) {
    if (const auto place = measure_.place_of(static_cast<Channel>(channel))) {
      views[channel] = measured_[*place];
    }
  }
  views[smooth] = smooth_;
  std::ranges::copy(surroundings_, &views[minus_lowest]);
  return views;
}

}  // namespace orisco::vessel::readout
