#pragma once

#include <array>
#include <vector>

#include "orisco/engine/grid.h"
#include "orisco/sphere/harmonics.h"
#include "orisco/wavelet/wavelet.h"

namespace orisco::engine {

/// A real convolution kernel that is even or odd along each axis, so that one octant defines it.
struct Kernel {
  /// The largest offset from the centre, per axis.
  Index3 halo;
  std::array<bool, 3> odd;
  /// The taps at offsets 0 .. halo, with x running fastest.
  std::vector<double> octant;

  /// The tap at any offset within the halo.
  double operator()(int x, int y, int z) const;

  /// The root of the sum of the squared taps: the response's deviation in unit white noise.
  double norm() const;
};

/// The halo, in samples, of the kernels of a wavelet whose ball has this radius (radians per unit
/// length) on a grid with this spacing.
Index3 kernel_halo(const wavelet::Wavelet& wavelet, double ball,
                   const std::array<double, 3>& spacing);

/// For each harmonic, the kernel whose spectrum is wavelet.radial(l, |k| / ball) Y_lm(k / |k|),
/// divided by i for odd l to make it real. k lies along the index axes and ends at the grid's
/// Nyquist limit. The kernels are faded out at the halo and sum to zero, so tiles join exactly.
std::vector<Kernel> harmonic_kernels(const wavelet::Wavelet& wavelet, double ball,
                                     const std::array<double, 3>& spacing,
                                     const std::vector<sphere::Harmonic>& harmonics);

}  // namespace orisco::engine
