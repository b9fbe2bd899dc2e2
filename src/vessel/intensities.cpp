#include "orisco/vessel/intensities.h"

#include <limits>
#include <tuple>

#include "orisco/engine/resample/morphology.h"
#include "orisco/engine/survey/probe.h"
#include "orisco/engine/values_simd.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"

namespace orisco::vessel {
namespace {

using engine::Sample;

/// Of the six voxels that lie `lag` away along the axes, those with the value. The block's faces
/// repeat.
int neighbours_with(float value, View<const float> block, const Index3& place, const Index3& lag) {
  int count = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for (const int sign : {-1, 1}) {
      Index3 other = place;
      other[axis] = std::clamp(place[axis] + sign * lag[axis], 0, block.box.end[axis] - 1);
      count += std::apply(block, other) == value ? 1 : 0;
    }
  }
  return count;
}

/// Calls visit(block, place, value) for a quarter of the voxels that take part.
template <typename Visit>
void for_each_place(const Sample& sample, const Visit& visit) {
  for (int index = 0; index < std::ssize(sample.blocks); ++index) {
    const View<float>& block = sample.blocks[index];
    engine::for_each_place(sample, index, 0, [&](const Index3& place) {
      visit(block, place, std::apply(block, place));
    });
  }
}

/// The value of most voxels that equal all their neighbours, if they are more than a few.
std::optional<float> flat_value(const Sample& sample) {
  std::vector<float> flat;
  std::size_t all = 0;
  for_each_place(sample, [&](View<const float> block, const Index3& place, float value) {
    ++all;
    // One neighbour settles it for most.
    if (block(std::max(place[0] - 1, 0), place[1], place[2]) == value &&
        neighbours_with(value, block, place, {1, 1, 1}) == 6) {
      flat.push_back(value);
    }
  });
  return 200 * flat.size() > all ? std::optional(static_cast<float>(quantile(flat, 0.5)))
                                 : std::nullopt;
}

bool is_beside_a_gap(View<const float> block, int x, int y, int z) {
  return !std::isfinite(block(x - 1, y, z) + block(x + 1, y, z) + block(x, y - 1, z) +
                        block(x, y + 1, z) + block(x, y, z - 1) + block(x, y, z + 1));
}

}  // namespace

float to_float(double value) {
  constexpr double largest = std::numeric_limits<float>::max();
  return static_cast<float>(std::clamp(value, -largest, largest));
}

Scan with_bright_vessels(Scan scan, const VesselnessSettings& settings) {
  if (!settings.window && !settings.dark && !settings.padding) {
    return scan;
  }
  const Interval window = settings.window.value_or(Interval{-HUGE_VAL, HUGE_VAL});
  return {scan.grid, [read = std::move(scan.read), low = to_float(window.low),
                      high = to_float(window.high), sign = settings.dark ? -1.0F : 1.0F,
                      padding = to_float(settings.padding.value_or(NAN))](View<float> view) {
            read(view);
            std::ranges::transform(view, view.begin(), [=](float value) {
              const bool takes_part = std::isfinite(value) && value != padding;
              return takes_part ? sign * std::clamp(value, low, high) : NAN;
            });
          }};
}

std::optional<float> find_padding(const Sample& sample) {
  const std::optional<float> flat = flat_value(sample);
  if (!flat) {
    return std::nullopt;
  }
  const double voxel = median(sample.grid.spacing);
  const Index3 near = engine::reach_of(sample.grid, 6 * voxel);
  const Index3 far = engine::reach_of(sample.grid, 20 * voxel);
  // The other voxels: beside the flat value, and well away from it.
  std::vector<float> rim;
  std::vector<float> inner;
  std::size_t others = 0;
  std::size_t deep = 0;
  // The voxels with the flat value that are surrounded by it, less those that are not.
  std::ptrdiff_t solid = 0;
  for_each_place(sample, [&](View<const float> block, const Index3& place, float value) {
    if (value == *flat) {
      solid += neighbours_with(value, block, place, {1, 1, 1}) == 6 ? 1 : -1;
      return;
    }
    ++others;
    if (neighbours_with(*flat, block, place, {1, 1, 1}) > 0) {
      rim.push_back(value - *flat);
    } else if (neighbours_with(*flat, block, place, near) == 0) {
      inner.push_back(value - *flat);
      deep += neighbours_with(*flat, block, place, far) == 0 ? 1 : 0;
    }
  });
  const double middle = quantile(inner, 0.5);
  const double spread = quantile(inner, 0.75) - quantile(inner, 0.25);
  if (8 * inner.size() <= others || spread <= 0) {
    return std::nullopt;
  }
  // As in a brain whose values were centred on 0, but not in a background of a few grey levels.
  const bool is_amid = solid > 0 && quantile(inner, 0.1) < 0 && quantile(inner, 0.9) > 0;
  if (is_amid && quantile(rim, 0.75) - quantile(rim, 0.25) > 0.5 * spread) {
    return flat;
  }
  // Saturation is flat too, but lies above all else.
  const bool is_below = middle > 0 || *flat == 0;
  const bool is_cut = std::abs(quantile(rim, 0.5)) > std::max(0.3 * std::abs(middle), spread);
  // Noise alone reaches 2.3 times the spread; a wide vessel that was cut out holds nothing else.
  const bool holds_more =
      std::max(quantile(inner, 0.999) - middle, middle - quantile(inner, 0.001)) > 3.5 * spread;
  return is_below && is_cut && (holds_more || 8 * deep > others) ? flat : std::nullopt;
}

std::optional<double> lift_dark_rim(const Sample& sample, engine::Scheduler& scheduler) {
  const auto is_finite = [](float value) { return std::isfinite(value); };
  if (std::ranges::all_of(sample.blocks, [&](const auto& block) {
        return engine::simd::all_finite({block.begin(), block.end()});
      })) {
    return std::nullopt;
  }
  std::vector<float> outer;
  std::vector<float> inner;
  for (const View<float>& block : sample.blocks) {
    engine::for_each_voxel(grown(block.box, {-1, -1, -1}), [&](int x, int y, int z) {
      if (is_finite(block(x, y, z))) {
        (is_beside_a_gap(block, x, y, z) ? outer : inner).push_back(block(x, y, z));
      }
    });
  }
  // The rim must count, and reach further below the low end than that lies below the middle.
  const double low_end = quantile(inner, 0.05);
  if (inner.empty() || 100 * outer.size() < inner.size() ||
      low_end - quantile(outer, 0.05) <= quantile(inner, 0.5) - low_end) {
    return std::nullopt;
  }
  // Only noise is cut off, so a darker part of the organ keeps its vessels.
  const double floor = printable(
      std::min(quantile(inner, 0.25), low_end + engine::estimate_noise(sample, scheduler)));
  for (const View<float>& block : sample.blocks) {
    std::ranges::replace_if(
        block, [&](float value) { return is_finite(value) && value < floor; },
        static_cast<float>(floor));
  }
  return floor;
}

}  // namespace orisco::vessel
