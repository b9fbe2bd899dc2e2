#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "orisco/engine/execution.h"
#include "orisco/engine/grid.h"
#include "orisco/wavelet/family.h"

namespace orisco {

struct WaveletImageSettings {
  wavelet::Design design = wavelet::designs({}).front();
  /// In physical space; of any length.
  Vector3 direction{0, 0, 1};
  /// The wavelet's ball has the radius pi / resolution. If unset, the grid's median spacing.
  std::optional<double> resolution{};
  /// Give the spectrum at the grid's discrete Fourier frequencies, not the kernel.
  bool spectrum = false;
};

/// A box of a wavelet that is centred on the voxel size / 2 of a grid, with x running fastest.
/// The kernel is multiplied by a voxel's volume, so convolving an image with it gives the score.
std::vector<std::complex<float>> wavelet_image(const WaveletImageSettings& settings,
                                               const Grid& grid, const Box& box,
                                               const Execution& execution = {});

}  // namespace orisco
