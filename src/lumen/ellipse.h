#pragma once

#include <array>
#include <vector>

#include "orisco/lumen/profile.h"

namespace orisco::lumen {

/// A lumen of even brightness on a flat background, under a Gaussian blur. Its parameters:
namespace ellipse {
enum Parameter : int {
  /// The centre, along the axes of its plane.
  u,
  v,
  /// Of the circle of its area.
  log_radius,
  /// The logarithm of its stretch along the first axis, and along the diagonal.
  stretch,
  skew,
  /// Of the blur: the logarithm of its deviation within the slices; and across them, over that.
  log_blur,
  log_blur_ratio,
  level,
  background,
  count
};
}  // namespace ellipse

using Ellipse = std::array<double, ellipse::count>;

/// From the centre to the wall, at an angle from the first axis.
double radius_at(const Ellipse& shape, double angle);

/// The voxels of a thin slab across a vessel.
struct CrossSection {
  struct Voxel {
    double u;
    double v;
    double value;
  };

  /// Around a position, as far as a shape and its blur reach.
  CrossSection(View<const float> greys, const Lattice& lattice, const Vector3& position,
               const std::array<Vector3, 2>& axes, const Ellipse& shape);

  std::vector<Voxel> voxels;
  /// The parts of the slices' normal along the axes.
  std::array<double, 2> slant{};
};

/// Drops the voxels that are brighter than a shape's lumen can be, and those in their glow. Returns
/// whether there were any.
bool leave_out_calcium(CrossSection& section, const Ellipse& shape, double noise);

struct EllipseFit {
  static constexpr int sectors = 16;

  Ellipse shape{};
  /// The deviation of the voxels from it.
  double noise = 0;
  /// Their mean square.
  double misfit = 0;
  /// Of the wall: what calcium, a side branch or a neighbour hides.
  double hidden_share = 0;
  /// How bright the voxels of the lumen are, as a share of what the shape says.
  double filled_share = 1;
  /// By sector: the logarithm of the factor by which the wall lies off the ellipse, beyond noise.
  std::array<double, sectors> bulges{};
};

/// By Gauss and Newton's method, from a start. Each parameter leans to that of the start within its
/// spread, and stays if that is 0. What is too bright for the shape counts for little, and a sector
/// in which something adjoins the lumen is left out.
EllipseFit fit_ellipse(const CrossSection& section, const Ellipse& start, const Ellipse& spreads,
                       double noise);

}  // namespace orisco::lumen
