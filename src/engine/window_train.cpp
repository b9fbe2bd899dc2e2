#include "orisco/engine/window_train.h"

#include <numeric>

namespace orisco::engine {

WindowTrain::WindowTrain(std::span<const std::ptrdiff_t> capacities, float* memory)
    : length_(std::reduce(capacities.begin(), capacities.end())),
      end_(memory + floats_for(capacities)) {
  for (const std::ptrdiff_t capacity : capacities) {
    memory += capacity;
    windows_.push_back({memory, {}});
  }
}

std::ptrdiff_t WindowTrain::floats_for(std::span<const std::ptrdiff_t> capacities) {
  // The window that leaves at the end needs room behind the others.
  return std::reduce(capacities.begin(), capacities.end()) + std::ranges::max(capacities);
}

std::vector<View<float>> WindowTrain::slide_to(std::span<const Box> boxes) {
  std::vector<View<float>> fresh;
  for (std::size_t i = 0; i < windows_.size(); ++i) {
    const View<float> last = windows_[i];
    const Box& next = boxes[i];
    const Box added = has_started_ ? planes_of(next, last.box.end[2], next.end[2]) : next;
    const std::ptrdiff_t step = has_started_ ? added.count() : 0;
    const bool wraps = step > end_ - last.end();
    windows_[i] = {last.end() + (step - (wraps ? length_ : 0) - next.count()), next};
    if (wraps) {
      std::ranges::copy(planes_of(last, next.begin[2], last.box.end[2]), windows_[i].data);
    }
    fresh.push_back(planes_of(windows_[i], added.begin[2], added.end[2]));
  }
  has_started_ = true;
  return fresh;
}

}  // namespace orisco::engine
