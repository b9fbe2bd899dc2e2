#include "orisco/engine/filter/scale.h"

#include <numbers>

#include "orisco/engine/filter/kernel.h"

namespace orisco::engine {
namespace {

constexpr double worth_resampling = 0.88;
/// A grid may cut the ball at this share of its radius. The profiles taper, and the cut takes only
/// six small caps, yet it saves 40% of the samples.
constexpr double held_share = 0.85;

}  // namespace

Grid grid_for(double ball, const Grid& image_grid) {
  return coarser_grid(image_grid, std::numbers::pi / (held_share * ball), worth_resampling);
}

Scale::Scale(const wavelet::Wavelet& wavelet, double ball_radius, const Grid& image_grid,
             const Grid& own_grid)
    : ball(ball_radius),
      grid(own_grid),
      density(static_cast<double>(grid.box().count()) /
              static_cast<double>(image_grid.box().count())),
      tiling(grid.size, kernel_halo(wavelet, ball, grid.spacing)),
      down(image_grid.size, grid.size, band_limited),
      up(grid.size, image_grid.size, band_limited) {}

}  // namespace orisco::engine
