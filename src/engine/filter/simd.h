#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "orisco/engine/filter/tiling.h"

/// The inner loops of filtering. Each runs on the widest vector unit of the processor.
namespace orisco::engine::simd {

struct Range {
  float low;
  float high;

  float middle() const { return low / 2 + high / 2; }
  float half_width() const { return high / 2 - low / 2; }
};

/// The smallest range that holds `range` and the values.
Range widen(Range range, const float* values, int count);

/// result[i] = sum over t of weights[t] source[t * stride + i], for i below count.
void mix(const float* source, std::ptrdiff_t stride, const float* weights, int taps, float* result,
         std::ptrdiff_t count);

/// For each lane: `unit` times the response to the isotropic wavelet, from that to the harmonic of
/// degree 0. What is no more than the rounding of a flat image becomes exactly 0.
void isotropic_response(const float* responses, float unit, float* result);

/// The floats that a tile's source planes take at one (x, y): complex numbers that pair plane z
/// with plane z + tile_depth / 2, from z = -halo. Rounded up to keep the FFTs aligned.
constexpr int source_width(int halo) {
  return (tile_depth + 4 * halo + 7) / 8 * 8;
}

/// The sums of so many kernels fit in the registers.
inline constexpr int largest_group = 4;

/// A few kernels of like symmetry, transformed along x and y.
struct KernelGroup {
  int kernels = 0;
  /// The largest offset along z.
  int halo = 0;
  bool odd_in_z = false;
  /// Whether the taps stand for i times their value.
  bool imaginary = false;
  /// The number of non-negative ky.
  int rows = 0;
  /// For kx, ky, z >= 0, as [kx][ky][z][kernel].
  std::vector<float> taps{};
  /// Each kernel's sign in the quadrant (kx < 0) + 2 (ky < 0).
  std::array<std::array<float, largest_group>, 4> signs{};

  std::ptrdiff_t offset(int kx, int ky) const {
    return (std::ptrdiff_t{kx} * rows + ky) * kernels * (halo + 1);
  }
};

/// Convolves the source planes' spectra at one frequency along z with each kernel of the groups.
/// `products` is laid out as [kernel][lane].
void apply_kernels(const std::vector<KernelGroup>& groups, int kx, int ky, const float* planes,
                   float* products);

}  // namespace orisco::engine::simd
