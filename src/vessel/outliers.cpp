#include "orisco/vessel/outliers.h"

#include <cmath>
#include <tuple>

#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"

namespace orisco::vessel {
namespace {

/// As heights above the median, in those at which something long first shows: from where a speck
/// is an outlier, and where the ceiling lies. Junctions and boutons reach about twice that height.
constexpr double outlying = 8;
constexpr double headroom = 3;
/// From the largest float to the least contrast.
constexpr int deepest_octaves = 160;
/// In voxels: a bead under its blur.
constexpr int widest_speck = 24;
/// More of a sample than this is not specks.
constexpr double most_specks = 0.03;

int widest_side(const Box& box) {
  return std::max({box.size(0), box.size(1), box.size(2)});
}

bool is_speck(const Box& extent, const Box& block) {
  const int least = std::min({extent.size(0), extent.size(1), extent.size(2)});
  const auto crosses = [&](int axis) { return extent.size(axis) == block.size(axis); };
  return widest_side(extent) <= std::min(widest_speck, 3 * least + 2) && !crosses(0) &&
         !crosses(1) && !crosses(2);
}

/// The number of voxels above a level, if all their connected parts are specks.
std::optional<std::ptrdiff_t> speck_voxels(View<const float> block, double level) {
  std::vector<bool> seen(block.box.count());
  std::vector<Index3> waiting;
  std::ptrdiff_t count = 0;
  const auto reach = [&](int x, int y, int z) {
    if (const float& value = block(x, y, z); value > level && !seen[&value - block.data]) {
      seen[&value - block.data] = true;
      waiting.push_back({x, y, z});
      ++count;
    }
  };
  for (const float& value : block) {
    if (!(value > level)) {
      continue;
    }
    const auto index = static_cast<int>(&value - block.data);
    const Index3& size = block.box.end;
    const Index3 first{index % size[0], index / size[0] % size[1], index / size[0] / size[1]};
    std::apply(reach, first);
    for (Box extent = shifted({{}, {1, 1, 1}}, first); !waiting.empty();) {
      const Box voxel = shifted({{}, {1, 1, 1}}, waiting.back());
      waiting.pop_back();
      engine::for_each_voxel(intersection(grown(voxel, {1, 1, 1}), block.box), reach);
      extent = hull(extent, voxel);
      if (widest_side(extent) > widest_speck || (waiting.empty() && !is_speck(extent, block.box))) {
        return std::nullopt;
      }
    }
  }
  return count;
}

bool only_specks_exceed(double level, const engine::Sample& sample) {
  std::ptrdiff_t count = 0;
  for (const View<float>& block : sample.blocks) {
    const std::optional<std::ptrdiff_t> found = speck_voxels(block, level);
    if (!found) {
      return false;
    }
    count += *found;
  }
  const std::ptrdiff_t all = sample.grid.box().count() * std::ssize(sample.blocks);
  return static_cast<double>(count) < most_specks * static_cast<double>(all);
}

}  // namespace

std::optional<double> lower_outliers(const engine::Sample& sample) {
  // A prime, so that the voxels lie in no pattern.
  constexpr std::ptrdiff_t stride = 53;
  std::vector<float> some;
  float largest = -HUGE_VALF;
  for (const View<float>& block : sample.blocks) {
    const float* values = block.data;
#pragma omp simd reduction(max : largest)
    for (std::ptrdiff_t i = 0; i < block.box.count(); ++i) {
      const float value = std::abs(values[i]) < HUGE_VALF ? values[i] : -HUGE_VALF;
      largest = value > largest ? value : largest;
    }
    for (std::ptrdiff_t i = 0; i < block.box.count(); i += stride) {
      if (std::isfinite(block.data[i])) {
        some.push_back(block.data[i]);
      }
    }
  }
  const double middle = quantile(some, 0.5);
  const double height = (largest - middle) / outlying;
  if (some.empty() || !(height > 0) || !only_specks_exceed(middle + height, sample)) {
    return std::nullopt;
  }
  // The octaves down to the brightest long thing are found by bisection.
  int specks_only = 0;
  int not_only = deepest_octaves;
  const auto level_at = [&](int octaves) { return middle + std::ldexp(height, -octaves); };
  if (only_specks_exceed(level_at(not_only), sample)) {
    return std::nullopt;
  }
  while (not_only - specks_only > 1) {
    const int between = (specks_only + not_only) / 2;
    (only_specks_exceed(level_at(between), sample) ? specks_only : not_only) = between;
  }
  const double ceiling =
      shortest(static_cast<float>(middle + headroom * (level_at(not_only) - middle)));
  for (const View<float>& block : sample.blocks) {
    std::ranges::replace_if(
        block, [&](float value) { return std::isfinite(value) && value > ceiling; },
        static_cast<float>(ceiling));
  }
  return ceiling;
}

}  // namespace orisco::vessel
