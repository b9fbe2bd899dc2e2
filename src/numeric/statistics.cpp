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
    // Without a branch, which would be mispredicted for every other value.
    std::array<float, 1024> kept{};
    for (std::span<const float> rest = values; !rest.empty();) {
      const std::span<const float> run = rest.first(std::min(rest.size(), kept.size()));
      rest = rest.subspan(run.size());
      std::ptrdiff_t count = 0;
      for (const float value : run) {
        const int is_below = value < low ? 1 : 0;
        kept[count] = value;
        count += (value <= high ? 1 : 0) - is_below;
        rank -= is_below;
      }
      near.insert(near.end(), kept.begin(), kept.begin() + count);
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
