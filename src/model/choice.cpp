#include "orisco/model/choice.h"

#include <cmath>
#include <tuple>

#include "orisco/numeric/statistics.h"

namespace orisco::model {
namespace {

/// Median spacings, in millimetres.
constexpr double coarsest_microscopy = 0.012;
constexpr double coarsest_tomogram_of_light = 0.05;
constexpr Interval clinical{0.1, 3};

/// In Hounsfield units.
constexpr Interval air_and_lung{-1100, -700};
constexpr Interval fat{-160, -5};
constexpr Interval body{-160, 250};
constexpr Interval organs{15, 250};

bool is_within(double value, Interval range) {
  return value >= range.low && value <= range.high;
}

/// The values at every third voxel along each axis.
class Values {
 public:
  explicit Values(const engine::Sample& sample) {
    constexpr int stride = 3;
    std::vector<float> steps;
    for (const View<float>& block : sample.blocks) {
      const Index3& size = block.box.end;
      const auto count = [&](int axis) { return (size[axis] + stride - 1) / stride; };
      engine::for_each_voxel({{}, {count(0), count(1), count(2)}}, [&](int i, int j, int k) {
        const Index3 voxel{stride * i, stride * j, stride * k};
        if (const float value = std::apply(block, voxel); std::isfinite(value)) {
          values_.push_back(value);
          for (int axis = 0; axis < 3; ++axis) {
            Index3 other = voxel;
            other[axis] = engine::mirrored(voxel[axis] + 2, size[axis]);
            steps.push_back(std::abs(std::apply(block, other) - value));
          }
        }
      });
    }
    std::erase_if(steps, [](float step) { return !std::isfinite(step); });
    constexpr double median_step_of_unit_noise = 0.954;
    noise_ = orisco::quantile(steps, 0.5) / median_step_of_unit_noise;
  }

  bool empty() const { return values_.empty(); }
  double quantile(double share) const { return orisco::quantile(values_, share); }
  double share_within(Interval range) const {
    const auto count =
        std::ranges::count_if(values_, [=](float value) { return is_within(value, range); });
    return static_cast<double>(count) / static_cast<double>(values_.size());
  }
  bool are_whole() const {
    return std::ranges::all_of(values_, [](float value) { return value == std::floor(value); });
  }
  /// The deviation of single voxels; 0 where most of the scan is flat.
  double noise() const { return noise_; }

 private:
  std::vector<float> values_;
  double noise_;
};

/// Air and a body, each at its own units, with little between them. Or, in a scan that is cut to
/// an organ, whole numbers around that organ's units with some fat.
bool are_hounsfield_units(const Values& values) {
  const double air = values.share_within(air_and_lung);
  const double between = values.share_within({-600, -300});
  const double tissue = values.share_within(body);
  const double beyond = values.share_within({-1500, -1150});
  if (air > 0.005 && tissue > 0.02 && air > between && tissue > 2 * between && air > 10 * beyond) {
    // Nothing but water and air is a phantom, which holds no blood that `ct` would know.
    return values.quantile(0.999) > organs.low;
  }
  const double middle = values.quantile(0.5);
  const double by_noise = std::erfc((middle - fat.high) / (values.noise() * std::sqrt(2))) / 2;
  return values.are_whole() && is_within(middle, organs) && tissue > 0.6 &&
         values.share_within(fat) > std::max(1e-4, 20 * by_noise);
}

/// Magnitudes, of tissues that differ by more than the noise, and by a fair part of what vessels
/// do.
bool shows_anatomy(const Values& values) {
  const double darkest = values.quantile(0.03);
  const double tissues = values.quantile(0.75) - darkest;
  // Noise alone spans 2.55 of its deviations between those quantiles.
  return values.quantile(0.005) >= 0 && values.noise() > 0 && tissues > 3.5 * values.noise() &&
         tissues > 0.08 * (values.quantile(0.999) - darkest);
}

/// Optical coherence tomography samples its depth more finely than the other axes, and has speckle.
bool is_speckled_tomogram(const Values& values, const Grid& grid) {
  const double voxel = median(grid.spacing);
  return voxel <= coarsest_tomogram_of_light && std::ranges::min(grid.spacing) < 0.8 * voxel &&
         values.noise() > 0.06 * (values.quantile(0.999) - values.quantile(0.5));
}

const char* kind_of(const Values& values, const Grid& grid, bool may_be_ct) {
  const double voxel = median(grid.spacing);
  if (values.empty()) {
    return "general";
  }
  if (is_speckled_tomogram(values, grid)) {
    return "octa";
  }
  if (voxel <= coarsest_microscopy) {
    return "fluorescence";
  }
  if (is_within(voxel, clinical) && are_hounsfield_units(values)) {
    return may_be_ct ? "ct" : "general";
  }
  // A spacing of 1 is what a file says that knows none.
  return is_within(voxel, clinical) && voxel != 1 && shows_anatomy(values) ? "mr" : "general";
}

}  // namespace

Model choose(const engine::Sample& sample, bool may_be_ct) {
  return Model::built_in(kind_of(Values(sample), sample.grid, may_be_ct));
}

}  // namespace orisco::model
