#include "orisco/engine/schedule/cascade.h"

#include "orisco/engine/schedule/read_ahead.h"

namespace orisco::engine {
namespace {

std::size_t image_capacity(const Column& column) {
  return most(column, [](const Step& step) { return step.image.count(); });
}

std::size_t channel_capacity(const Column& column, std::size_t scale) {
  return most(column, [&](const Step& step) { return step.held[scale].count(); });
}

}  // namespace

Cascade::Cascade(const std::vector<Scale>& scales, const wavelet::Wavelet& wavelet,
                 const Measure& measure, Scheduler& scheduler)
    : filters_(make_filters(scales, wavelet, measure, scheduler)), channels_(measure.channels()) {}

void Cascade::run(const Column& column, const std::function<void(View<float>)>& read,
                  const std::function<void(const Step&, const State&)>& visit,
                  Scheduler& scheduler) const {
  State state{Window(static_cast<std::ptrdiff_t>(image_capacity(column))), {}};
  state.channels.resize(filters_.size());
  for (std::size_t i = 0; i < filters_.size(); ++i) {
    for (int channel = 0; channel < channels_; ++channel) {
      state.channels[i].emplace_back(channel_capacity(column, i));
    }
  }
  ScaleFilter::Workspace workspace(scheduler);
  std::vector<std::vector<View<float>>> fresh(filters_.size(), std::vector<View<float>>(channels_));
  for (const Step& step : column) {
    View<float> unread;
    const int windows = static_cast<int>(filters_.size()) * channels_;
    scheduler.run(windows + 1, 0, [&](int task, int /*thread*/) {
      if (task == 0) {
        unread = state.image.slide_to(step.image);
      } else {
        const auto [i, channel] = std::div(task - 1, channels_);
        fresh[i][channel] = state.channels[i][channel].slide_to(step.held[i]);
      }
    });
    read_in_layers(read, unread);
    for (std::size_t i = 0; i < filters_.size(); ++i) {
      if (!step.fresh[i].empty()) {
        filters_[i]->run(state.image, fresh[i], workspace, scheduler);
      }
    }
    visit(step, state);
  }
}

double Cascade::cost(const Route& route) {
  double sum = 0;
  for (const Column& column : route.columns) {
    for (const Step& step : column) {
      for (const Box& fresh : step.fresh) {
        sum += static_cast<double>(fresh.count());
      }
    }
  }
  return sum;
}

std::size_t Cascade::bytes(const std::vector<Scale>& scales, const Measure& measure,
                           const Column& column, int threads) {
  const auto kernels = static_cast<int>(measure.harmonics().size());
  std::size_t kept = image_capacity(column) * sizeof(float);
  std::size_t shrunk = 0;
  std::size_t per_thread = 0;
  for (std::size_t i = 0; i < scales.size(); ++i) {
    const Tiling& tiling = scales[i].tiling;
    kept += channel_capacity(column, i) * measure.channels() * sizeof(float) +
            FilterBank::bytes(kernels, tiling);
    shrunk = std::max(shrunk, most(column, [&](const Step& step) {
                        const bool shrinks = scales[i].density < 1 && !step.fresh[i].empty();
                        return shrinks ? bytes_of(tiling.source(step.fresh[i])) : 0;
                      }));
    per_thread = std::max(per_thread, FilterBank::workspace_bytes(kernels, tiling));
  }
  return kept + shrunk + threads * (per_thread + 2 * bytes_of(plane_of(column[0].image, 0)));
}

Box Cascade::largest_read(const Column& column) {
  const Box all = image_of(column);
  const int begin = all.begin[2] + std::max(0, all.size(2) - read_depth) / 2;
  return planes_of(all, begin, std::min(begin + read_depth, all.end[2]));
}

}  // namespace orisco::engine
