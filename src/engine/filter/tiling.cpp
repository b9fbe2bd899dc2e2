#include "orisco/engine/filter/tiling.h"

#include <limits>

#include "orisco/engine/filter/fft_simd.h"
#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"

namespace orisco::engine {
namespace {

int tiles_across(int size, int step) {
  return (size + step - 1) / step;
}

/// A sample costs more in a longer transform.
double cost_per_sample(int length) {
  constexpr double twice_as_dear = 256;
  // Beyond this a band of 31 kernels outgrows the second-level cache, and a small region gets tiles
  // that reach far from it.
  constexpr int longest_cached = 72;
  constexpr double uncached = 1.3;
  return (1 + length / twice_as_dear) * (length > longest_cached ? uncached : 1);
}

int cheapest_length(int size, int halo) {
  int best = 0;
  double least = std::numeric_limits<double>::infinity();
  for (const int length : simd::Fft::lengths) {
    if (length > 2 * halo) {
      const double cost = cost_per_sample(length) * length * tiles_across(size, length - 2 * halo);
      if (cost < least) {
        best = length;
        least = cost;
      }
    }
  }
  return best;
}

/// Even parts of a size, whose halves are whole steps of a band. Lower ones would transform more
/// rows twice, and higher ones leave threads without work.
int even_height(int size, int halo) {
  constexpr int tallest_half = 48;
  const int halves = 2 * tiles_across(size, 2 * std::max(tallest_half, 4 * halo));
  return 2 * tiles_across(tiles_across(size, halves), band_step) * band_step;
}

}  // namespace

Tiling::Tiling(const Index3& grid_size, const Index3& halo)
    : Tiling(grid_size, halo, cheapest_length(grid_size[0], halo[0]),
             even_height(grid_size[1], halo[1])) {}

Tiling::Tiling(const Index3& grid_size, const Index3& halo, int length, int height)
    : grid_size_(grid_size),
      halo_(halo),
      step_{length - 2 * halo[0], height, tile_depth},
      covered_{{}, grid_size} {
  const int reach = std::ranges::max(halo);
  require(reach <= max_halo && step_[0] > 0 && step_[1] > 0, "a kernel that reaches ", reach,
          " samples does not fit in a tile");
}

Tiling Tiling::fitted_to(const Box& box) const {
  Tiling fitted(grid_size_, halo_, cheapest_length(box.size(0), halo_[0]),
                even_height(box.size(1), halo_[1]));
  fitted.covered_ = box;
  return fitted;
}

Box Tiling::whole_tiles(const Box& box) const {
  Box whole;
  for (int axis = 0; axis < 3; ++axis) {
    const int first = covered_.begin[axis];
    whole.begin[axis] = first + (box.begin[axis] - first) / step_[axis] * step_[axis];
    whole.end[axis] = first + tiles_across(box.end[axis] - first, step_[axis]) * step_[axis];
  }
  return intersection(whole, covered_);
}

std::vector<Box> Tiling::tiles(const Box& box) const {
  return pieces_of(whole_tiles(box), step_);
}

Box Tiling::source(const Box& box) const {
  return intersection(grown(whole_tiles(box), halo_), {{}, grid_size_});
}

}  // namespace orisco::engine
