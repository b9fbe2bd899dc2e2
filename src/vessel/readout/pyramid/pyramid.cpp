#include "orisco/vessel/readout/pyramid/pyramid.h"

#include <cmath>

#include "orisco/engine/resample/morphology.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/cylinder.h"
#include "orisco/vessel/settings.h"

namespace orisco::vessel::readout {
namespace {

using engine::ResamplingFilter;

constexpr double finest_radius = 1.3;
constexpr double octaves_per_level = 2.0 / 3;

/// A Gaussian of a physical width, cut off at a length, for resampling onto a grid.
std::array<ResamplingFilter, 3> gaussian(const Grid& grid, double sigma, const Vector3& cut) {
  std::array<ResamplingFilter, 3> filters;
  for (int axis = 0; axis < 3; ++axis) {
    const double step = grid.spacing[axis];
    filters[axis] = {std::max(cut[axis] / step, 0.5), [width = sigma / step](double distance) {
                       return std::exp(-0.5 * std::pow(distance / width, 2));
                     }};
  }
  return filters;
}

engine::Resampler mean_within(const Index3& reach, double sigma, const Grid& grid) {
  const auto cut = [&](int axis) { return (reach[axis] + 0.5) * grid.spacing[axis]; };
  return {grid.size, grid.size, gaussian(grid, sigma, {cut(0), cut(1), cut(2)})};
}

/// Along an axis of one sample the image is constant, whatever the spacing. A short step there
/// would only make the kernels long.
Grid level_grid(double ball, double radius, const Grid& source) {
  Grid grid = engine::grid_for(ball, source);
  for (int axis = 0; axis < 3; ++axis) {
    if (grid.size[axis] == 1) {
      grid.spacing[axis] = std::max(grid.spacing[axis], 0.7 * radius);
    }
  }
  return grid;
}

}  // namespace

const wavelet::Wavelet& finest_wavelet() {
  static const wavelet::Wavelet wavelet(quick_wavelet());
  return wavelet;
}

double level_radius(double level) {
  return finest_radius * std::exp2(octaves_per_level * level);
}

double level_of(double radius) {
  return std::log2(radius / finest_radius) / octaves_per_level;
}

Level::Level(const wavelet::Wavelet& wavelet, double ball, double radius, const Grid& source,
             const Grid& own, const Grid& finer)
    : scale(wavelet, ball, source, own),
      low_pass(source.size, own.size,
               gaussian(own, 0.55 * radius, 1.8 * radius * Vector3{1, 1, 1})),
      near(engine::reach_of(own, 1.5 * radius)),
      around(engine::reach_of(own, 2.25 * radius)),
      near_mean(mean_within(near, radius, own)),
      around_mean(mean_within(around, 2 * radius, own)),
      to_finer(own.size, finer.size) {}

Pyramid::Pyramid(const wavelet::Wavelet& wavelet, const Grid& image_grid, double max_radius)
    : wavelets{finest_wavelet(), wavelet}, image(image_grid) {
  const double voxel = median(image.spacing);
  const CylinderResponse cylinder(wavelet);
  const auto grid_of = [&](int level, const Grid& source) {
    const double radius = voxel * level_radius(level);
    return level_grid(cylinder.ball_for(radius), radius, source);
  };
  overview = grid_of(fine_levels, image);
  const int wanted = static_cast<int>(std::ceil(level_of(1.3 * max_radius / voxel))) + 1;
  for (int level = 0; level < std::clamp(wanted, fine_levels, most_levels); ++level) {
    const double radius = voxel * level_radius(level);
    const Grid& source = level < fine_levels ? image : overview;
    const Grid finer = level < 2 ? image : levels.back().scale.grid;
    levels.emplace_back(wavelet_of(level), cylinder.ball_for(radius), radius, source,
                        grid_of(level, source), finer);
  }
}

std::vector<Box> Pyramid::boxes(const Box& voxels) const {
  std::vector<Box> result;
  for (const Level& level : levels) {
    result.push_back(level.to_finer.source(result.size() < 2 ? voxels : result.back()));
  }
  return result;
}

std::vector<Box> Pyramid::descent_boxes(const Box& slab, bool follows) const {
  std::vector<Box> result = boxes(slab);
  if (follows) {
    const std::vector<Box> below = boxes(engine::plane_of(slab, slab.begin[2] - 1));
    for (int level = 2; level < count(); ++level) {
      const int first_new = std::min(below[level - 1].end[2], result[level - 1].end[2] - 1);
      result[level].begin[2] =
          levels[level].to_finer.source(engine::plane_of(result[level - 1], first_new)).begin[2];
    }
  }
  return result;
}

Box Pyramid::needed(int level, const Box& voxels) const {
  return intersection(grown(boxes(voxels)[level], levels[level].around),
                      levels[level].scale.grid.box());
}

Index3 Pyramid::influence(int level) const {
  const Level& own = levels[level];
  Index3 samples = own.around;
  for (int axis = 0; axis < 3; ++axis) {
    double length = 0;
    for (int step = std::min(level, 1); step <= level; ++step) {
      length += engine::cubic.radius * levels[step].scale.grid.spacing[axis];
    }
    samples[axis] += static_cast<int>(std::ceil(length / own.scale.grid.spacing[axis]));
  }
  return samples;
}

}  // namespace orisco::vessel::readout
