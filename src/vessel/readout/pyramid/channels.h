#pragma once

namespace orisco::vessel::readout {

/// The maps of a level, in the unit of the scan's contrast. None changes if the scan is turned
/// about its grid's odd axis, and only `axial` if it is turned at all.
enum Channel {
  /// The response to the isotropic wavelet.
  band,
  /// The largest line response less flatness, as in TubeMeasure; and the same for the negative.
  tube,
  dark_tube,
  /// The largest line response.
  line,
  /// The norms of the responses of degree 1, degree 2, and all higher degrees.
  edge,
  second_degree,
  higher_degrees,
  /// The scan's low pass.
  smooth,
  /// The next five describe the surroundings: the largest -smooth, smooth and tube,
  minus_lowest,
  highest,
  best_tube,
  /// the mean strength of the score,
  amplitude,
  /// and the mean of its highest degrees, which is mostly noise.
  roughness,
  /// The response of degree 2 along the axis whose spacing differs from the others, where scanners
  /// blur most. Zero for cubic voxels.
  axial,
  channel_count
};

}  // namespace orisco::vessel::readout
