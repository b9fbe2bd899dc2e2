#include "orisco/numeric/statistics.h"

#include <cmath>

namespace orisco {
namespace {

std::ptrdiff_t rank_of(double share, std::size_t count) {
  return static_cast<std::ptrdiff_t>(share * static_cast<double>(count - 1));
}

float select(std::span<float> values, std::ptrdiff_t rank) {
  std::ranges::nth_element(values, values.begin() + rank);
  return values[rank];
}

/// Two values of a sample that all but surely enclose the quantile (Floyd and Rivest, 1975).
std::array<float, 2> bracket(std::span<const float> values, double share, std::size_t count) {
  std::vector<float> sample(count);
  for (std::size_t i = 0; i < count; ++i) {
    sample[i] = values[i * values.size() / count];
  }
  const auto size = static_cast<double>(count);
  const double margin = 4 * std::sqrt(share * (1 - share) / size) + 4 / size;
  return {share > margin ? select(sample, rank_of(share - margin, count)) : -HUGE_VALF,
          share + margin < 1 ? select(sample, rank_of(share + margin, count)) : HUGE_VALF};
}

/// Appends the values from low to high to a list, and returns how many lie below.
int sift(std::span<const float> values, float low, float high, std::vector<float>& within) {
  int below = 0;
  int up_to_high = 0;
  for (const float value : values) {
    below += value < low ? 1 : 0;
    up_to_high += value <= high ? 1 : 0;
  }
  // Without a branch for each value, which would often be mispredicted.
  std::size_t next = within.size();
  const std::size_t end = next + (up_to_high - below);
  within.resize(end);
  for (const float* value = values.data(); next < end; ++value) {
    within[next] = *value;
    next += (*value <= high ? 1 : 0) - (*value < low ? 1 : 0);
  }
  return below;
}

}  // namespace

double quantile_in_place(std::span<float> values, double share) {
  return values.empty() ? 0 : select(values, rank_of(share, values.size()));
}

double quantile(std::span<const float> values, double share) {
  constexpr std::size_t sampled = 4096;
  std::vector<float> near;
  if (values.size() > 4 * sampled) {
    const auto [low, high] = bracket(values, share, sampled);
    std::ptrdiff_t rank = rank_of(share, values.size());
    constexpr std::size_t run_length = 64;
    for (std::size_t first = 0; first < values.size(); first += run_length) {
      rank -=
          sift(values.subspan(first, std::min(run_length, values.size() - first)), low, high, near);
    }
    if (rank >= 0 && rank < std::ssize(near)) {
      return select(near, rank);
    }
  }
  near.assign(values.begin(), values.end());
  return quantile_in_place(near, share);
}

double robust_deviation(std::vector<float> values) {
  constexpr double per_median_magnitude = 1.4826;
  std::ranges::transform(values, values.begin(), [](float value) { return std::abs(value); });
  const double flat = 1e-5 * quantile(values, 0.999);
  std::erase_if(values, [=](float value) { return value <= flat; });
  return per_median_magnitude * quantile(values, 0.5);
}

}  // namespace orisco
