#include "orisco/segment/thresholds.h"

#include <bit>
#include <cstdint>
#include <numeric>

#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "orisco/vessel/ladder.h"

namespace orisco::segment {
namespace {

/// Counts positive values in 128 bins to the octave, over the whole range of floats.
class Histogram {
 public:
  void add(float value) { ++counts_[bin_of(value)]; }

  double count_from(double floor) const {
    return std::accumulate(counts_.begin() + bin_of(floor), counts_.end(), 0.0);
  }

  /// The value that so many values lie above; 0 if there are too few.
  double value_below(double count) const {
    for (auto bin = static_cast<std::uint32_t>(counts_.size()); bin-- > 0;) {
      count -= counts_[bin];
      if (count < 0) {
        return std::bit_cast<float>(bin << shift | 1U << (shift - 1));
      }
    }
    return 0;
  }

  /// Of the values from `floor` up; 0 if there are none.
  double quantile(double share, double floor) const {
    const double count = count_from(floor);
    return count > 0 ? value_below((1 - share) * count) : 0;
  }

 private:
  static constexpr unsigned shift = 16;

  static std::uint32_t bin_of(double value) {
    return std::bit_cast<std::uint32_t>(static_cast<float>(value)) >> shift;
  }

  std::vector<double> counts_ = std::vector<double>(1U << (31 - shift));
};

struct Census {
  /// All voxels, with the gain at the faces taken out.
  Histogram levelled;
  /// The voxels on centre lines. These count vessels by their length, not by their volume.
  Histogram crests;
};

/// Whether a voxel is a maximum along at least two axes.
bool is_crest(const View<float>& map, int x, int y, int z) {
  int maxima = 0;
  for (int axis = 0; axis < 3; ++axis) {
    Index3 before{x, y, z};
    Index3 after = before;
    before[axis] = std::max(before[axis] - 1, map.box.begin[axis]);
    after[axis] = std::min(after[axis] + 1, map.box.end[axis] - 1);
    maxima += map(x, y, z) >= map(before[0], before[1], before[2]) &&
              map(x, y, z) >= map(after[0], after[1], after[2]);
  }
  return maxima >= 2;
}

Census take_census(const Scan& map, const FaceGain& gain, const Execution& execution) {
  const Box all = map.grid.box();
  engine::Window window(engine::planes_of(all, 0, 3).count());
  Census census;
  for (int plane = 0; plane < all.end[2]; ++plane) {
    const View<float> fresh =
        window.slide_to(intersection(all, engine::planes_of(all, plane - 1, plane + 2)));
    if (!fresh.box.empty()) {
      map.read(fresh);
    }
    engine::for_each_voxel(engine::plane_of(all, plane), [&](int x, int y, int z) {
      const float value = window(x, y, z);
      if (value > 0 && std::isfinite(value)) {
        census.levelled.add(value / gain(x, y, z));
        if (is_crest(window, x, y, z)) {
          census.crests.add(value);
        }
      }
    });
    if (execution.progress) {
      execution.progress((plane + 1.0) / all.end[2]);
    }
  }
  return census;
}

/// The median positive answer to the settings' noise if it is white, to within a factor of 1.5.
/// A scale's answer falls with the root of the voxels that it averages.
double white_level(const VesselnessSettings& settings, const Grid& grid) {
  const vessel::Ladder ladder({settings.min_radius.value(), settings.max_radius.value()},
                              settings.weights, wavelet::Wavelet(settings.wavelet));
  double sum = 0;
  for (const vessel::Ladder::Rung& rung : ladder.rungs()) {
    double share = 1;
    for (const double spacing : grid.spacing) {
      share *= std::min(spacing / rung.radius, 1.5);
    }
    sum += rung.weight * std::sqrt(share);
  }
  return 0.35 * settings.noise.value() * sum;
}

/// The median positive answer to noise. It is measured, as real noise is seldom white.
double noise_level(const Histogram& values, const VesselnessSettings& settings, const Grid& grid) {
  const double white = white_level(settings, grid);
  // Padding adds many faint values, so only those from half the median up are trusted. A third of
  // those lie below the median.
  double level = values.quantile(0.5, 0.05 * white);
  for (int round = 0; round < 8; ++round) {
    level = values.quantile(1.0 / 3, level / 2);
  }
  // Noise is positive in half of all voxels. Where far fewer are, they may be vessels rather than
  // noise amid padding: the more likely, the less room they fill.
  const double widest_cube =
      std::pow(2 * settings.max_radius.value(), 3) / engine::voxel_volume(grid);
  const double trust = std::clamp(values.count_from(level) / widest_cube, 1.0, 8.0);
  const double most =
      std::max(values.value_below(static_cast<double>(grid.box().count()) / 4), trust * white);
  return std::clamp(level, 0.7 * white, most);
}

}  // namespace

FaceGain::FaceGain(const Grid& grid, double radius) {
  for (int axis = 0; axis < 3; ++axis) {
    const int size = grid.size[axis];
    for (int i = 0; i < size; ++i) {
      const double depth = (std::min(i, size - 1 - i) + 0.5) * grid.spacing[axis];
      const double likeness = radius > 0 ? std::exp(-std::pow(2 * depth / radius, 2)) : 0;
      gains_[axis].push_back(static_cast<float>(std::sqrt(1 + likeness)));
    }
  }
}

Interval choose_thresholds(const Scan& map, const VesselnessSettings& settings,
                           const Execution& execution) {
  const Census census =
      take_census(map, FaceGain(map.grid, settings.max_radius.value()), execution);
  const auto voxels = static_cast<double>(map.grid.box().count());
  const double noise = noise_level(census.levelled, settings, map.grid);
  // Above `sparse`, noise breaks up into islands. It does not reach `sure`.
  const double sparse = 2.8 * noise;
  const double sure = std::max(5.5, 1.45 * std::sqrt(std::log(voxels))) * noise;

  // Vessels ring, with up to a fiftieth of their strength, which shows where noise is weak.
  const double ringing = 0.02 * census.levelled.quantile(0.99, sure);
  const double typical = census.crests.quantile(0.5, std::max(sure, ringing));
  // At a vessel's wall the map has this share of its value on the axis.
  constexpr double at_wall = 0.4;
  const double wall = std::max(sparse, at_wall * typical);
  // Where vessels differ much in contrast, the fainter third keep their width, if noise allows.
  const double faint = census.crests.quantile(1.0 / 3, std::max(sure, ringing));
  const double low = std::min(wall, std::max(1.3 * sparse, at_wall * faint));
  return {printable(low), printable(std::max(sure, 1.5 * wall))};
}

}  // namespace orisco::segment
