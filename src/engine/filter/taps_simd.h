#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "orisco/engine/filter/tiling.h"

/// The sums of taps along y and z, on the widest vector unit of the processor.
namespace orisco::engine::simd {

/// The floats that a tile's source planes take at one (x, y): complex numbers that pair the two
/// halves of its rows, from z = -halo.
constexpr int source_width(int halo) {
  return tile_lanes + 4 * halo;
}

inline constexpr int widest_source = source_width(max_halo);

/// A kernel's taps at z and -z are equal or opposite, so it takes only the sums or the differences
/// of those planes. At one frequency, a band's are held as [z][parity][row][lane], with its halo.
constexpr int folded_offset(const Index3& halo, int z, bool odd, int row) {
  return ((2 * z + (odd ? 1 : 0)) * (band_height + 2 * halo[1]) + row) * tile_lanes;
}

constexpr int folded_size(const Index3& halo) {
  return folded_offset(halo, halo[2] + 1, false, 0);
}

/// The kernels of one symmetry along y and z, transformed along x.
struct KernelGroup {
  struct Member {
    /// Among all kernels.
    int place;
    /// If so, its transform is i times its taps.
    bool odd_in_x;
  };

  bool odd_in_y = false;
  bool odd_in_z = false;
  std::vector<Member> members{};
  /// For each tap, the folded_offset() of the two rows that it takes for a band's first.
  std::vector<std::array<int, 2>> offsets{};
  /// For kx >= 0, as [kx][tap][member].
  std::vector<float> taps{};
};

/// Some rows of a tile, transformed along x.
struct Band {
  int length;
  int height;
  Index3 halo;
  /// From halo[1] rows before the band to as many beyond it, each as [kx][source_width].
  std::span<const float* const> sources;
  /// Room for folded_size() floats.
  float* folded;
};

/// Convolves the band along y and z with each kernel, at each frequency. `products` is laid out as
/// [row][kx][kernel][lane], with its rows `row_size` apart.
void apply_kernels(const std::vector<KernelGroup>& groups, int kernels, const Band& band,
                   float* products, std::ptrdiff_t row_size);

}  // namespace orisco::engine::simd
