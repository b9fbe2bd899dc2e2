#include "orisco/vessel/readout/level_maps.h"

#include "orisco/engine/morphology.h"

namespace orisco::vessel::readout {

LevelMaps::LevelMaps(const Level& level, const engine::ScaleFilter& filter, std::ptrdiff_t capacity)
    : level_(level), filter_(filter), smooth_(capacity), minus_smooth_(capacity) {
  for (int channel = 0; channel < filter.channels(); ++channel) {
    measured_.emplace_back(capacity);
  }
}

std::size_t LevelMaps::bytes(const Invariants& measure, const Box& held, const Box& box) {
  return (measure.channels() + 2) * engine::bytes_of(held) +
         (channel_count - minus_lowest) * engine::bytes_of(box);
}

void LevelMaps::advance(const Box& held, const Box& box, View<const float> source,
                        engine::ScaleFilter::Workspace& workspace, engine::Scheduler& scheduler) {
  std::vector<View<float>> fresh(measured_.size());
  scheduler.run(static_cast<int>(fresh.size()), 0,
                [&](int i, int /*thread*/) { fresh[i] = measured_[i].slide_to(held); });
  const View<float> smoothed = smooth_.slide_to(held);
  const View<float> negated = minus_smooth_.slide_to(held);
  if (!smoothed.box.empty()) {
    filter_.run(source, fresh, workspace, scheduler);
    scheduler.run_planes(smoothed.box, [&](int z, int thread) {
      const View<float> plane = engine::plane_of(smoothed, z);
      level_.low_pass.resample_plane(source, plane, workspace.threads[thread].values);
      std::ranges::transform(plane, engine::plane_of(negated, z).begin(), std::negate());
    });
  }
  if (box != surroundings_[0].box) {
    describe_surroundings(box, scheduler);
  }
}

void LevelMaps::describe_surroundings(const Box& box, engine::Scheduler& scheduler) {
  for (std::size_t i = 0; i < memory_.size(); ++i) {
    surroundings_[i] = memory_[i].hold(box);
  }
  std::vector<engine::Scratch> scratch(scheduler.threads());
  scheduler.run_planes(box, [&](int z, int thread) {
    const auto plane = [&](Channel channel) {
      return engine::plane_of(surroundings_[channel - minus_lowest], z);
    };
    engine::Scratch& room = scratch[thread];
    engine::dilate_plane(minus_smooth_, level_.around, plane(minus_lowest), room);
    engine::dilate_plane(smooth_, level_.near, plane(highest), room);
    engine::dilate_plane(measured_[tube], level_.near, plane(best_tube), room);
    level_.near_mean.resample_plane(measured_[Invariants::own_amplitude], plane(amplitude), room);
    level_.around_mean.resample_plane(measured_[Invariants::own_roughness], plane(roughness), room);
  });
}

View<const float> LevelMaps::operator[](int channel) const {
  if (channel < smooth) {
    return measured_[channel];
  }
  return channel == smooth ? smooth_ : surroundings_[channel - minus_lowest];
}

}  // namespace orisco::vessel::readout
