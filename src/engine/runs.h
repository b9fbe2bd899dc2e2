#pragma once

#include <bit>
#include <cmath>
#include <vector>

#include "orisco/engine/values_simd.h"
#include "orisco/engine/volume.h"

namespace orisco::engine {

/// The voxels of a row from `begin` up to, but not including, `end`.
struct Run {
  int begin;
  int end;
  int y;
  int z;
};

/// In the order of their voxels, with x running fastest. No two of a row touch.
using Runs = std::vector<Run>;

/// Calls visit(run) for the runs of finite values above a level, in their order.
template <typename Visit>
void for_each_run_above(double level, View<const float> image, const Visit& visit) {
  constexpr int word = 64;
  const auto nearest = static_cast<float>(level);
  const float rounded_down = nearest > level ? std::nextafter(nearest, -HUGE_VALF) : nearest;
  const int stop = image.box.end[0];
  for_each_row(image.box, [&](int y, int z) {
    int begin = 0;
    bool is_open = false;
    for (int first = image.box.begin[0]; first < stop; first += word) {
      const float* values = &image(first, y, z);
      const std::uint64_t bits =
          simd::finite_bits_above(rounded_down, {values, values + std::min(word, stop - first)});
      for (std::uint64_t edges = bits ^ (bits << 1U | (is_open ? 1U : 0U)); edges != 0;
           edges &= edges - 1) {
        const int x = first + std::countr_zero(edges);
        if (is_open) {
          visit(Run{begin, x, y, z});
        }
        begin = x;
        is_open = !is_open;
      }
    }
    if (is_open) {
      visit(Run{begin, stop, y, z});
    }
  });
}

/// Calls visit(voxel) for each voxel of a run.
template <typename Visit>
void for_each_voxel_of(const Run& run, const Visit& visit) {
  for (int x = run.begin; x < run.end; ++x) {
    visit(Index3{x, run.y, run.z});
  }
}

/// The voxels of both, which share none.
Runs united(const Runs& a, const Runs& b);

/// Whether one of the runs holds a voxel.
bool holds(const Runs& runs, const Index3& voxel);

/// The voxels of the runs that lie in a box.
std::ptrdiff_t count_within(const Box& box, const Runs& runs);

}  // namespace orisco::engine
