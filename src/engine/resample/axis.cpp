#include "orisco/engine/resample/axis.h"

#include <cmath>
#include <mutex>

#include "orisco/engine/volume.h"

namespace orisco::engine {
namespace {

constexpr double negligible = 1e-12;

bool interpolates(const ResamplingFilter& filter) {
  return filter.radius <= 1 || filter.weight(1) < negligible;
}

}  // namespace

struct ResamplingAxis::Cache {
  std::once_flag once;
  std::vector<simd::Taps> taps;
};

ResamplingAxis::ResamplingAxis(int from_size, int to_size, ResamplingFilter filter)
    : from_size_(from_size),
      to_size_(to_size),
      ratio_(static_cast<double>(from_size) / to_size),
      filter_(std::move(filter)),
      copies_(from_size == to_size && interpolates(filter_)),
      cache_(std::make_shared<Cache>()) {}

std::pair<int, int> ResamplingAxis::reach(int index) const {
  const double radius = copies_ ? 1 : filter_.radius * std::max(ratio_, 1.0);
  return {static_cast<int>(std::floor(centre(index) - radius)) + 1,
          static_cast<int>(std::ceil(centre(index) + radius))};
}

const std::vector<simd::Taps>& ResamplingAxis::taps() const {
  std::call_once(cache_->once, [this] {
    std::vector<simd::Taps> all(to_size_);
    for (int index = 0; index < to_size_; ++index) {
      all[index] = taps_of(index);
    }
    cache_->taps = std::move(all);
  });
  return cache_->taps;
}

std::vector<int> ResamplingAxis::nearest() const {
  std::vector<int> indices(to_size_);
  std::ranges::transform(taps(), indices.begin(),
                         [](const simd::Taps& of) { return of.indices[0]; });
  return indices;
}

simd::Taps ResamplingAxis::taps_of(int index) const {
  const int lowest = first(index);
  std::vector<double> weights(end(index) - lowest);
  double sum = 0;
  for (auto [i, beyond] = reach(index); i < beyond; ++i) {
    const double weight = filter_.weight(std::abs(i - centre(index)) / std::max(ratio_, 1.0));
    if (std::abs(weight) > negligible) {
      weights.at(mirrored(i, from_size_) - lowest) += weight;
      sum += weight;
    }
  }
  simd::Taps taps;
  taps.indices.reserve(weights.size());
  taps.weights.reserve(weights.size());
  for (int i = 0; i < std::ssize(weights); ++i) {
    if (weights[i] != 0) {
      taps.indices.push_back(lowest + i);
      taps.weights.push_back(static_cast<float>(weights[i] / sum));
    }
  }
  const auto heaviest = std::ranges::max_element(taps.weights) - taps.weights.begin();
  std::swap(taps.indices[0], taps.indices[heaviest]);
  std::swap(taps.weights[0], taps.weights[heaviest]);
  return taps;
}

}  // namespace orisco::engine
