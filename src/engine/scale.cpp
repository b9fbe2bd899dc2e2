#include "orisco/engine/scale.h"

#include <numbers>

#include "orisco/engine/kernel.h"

namespace orisco::engine {
namespace {

constexpr double worth_resampling = 0.9;

}  // namespace

Scale::Scale(const wavelet::Wavelet& wavelet, double ball_radius, const Grid& image_grid)
    : ball(ball_radius),
      grid(coarser_grid(image_grid, std::numbers::pi / ball, worth_resampling)),
      density(static_cast<double>(grid.box().count()) /
              static_cast<double>(image_grid.box().count())),
      tiling(grid.size, kernel_halo(wavelet, ball, grid.spacing)),
      down(image_grid.size, grid.size, band_limited),
      up(grid.size, image_grid.size, band_limited) {}

}  // namespace orisco::engine
