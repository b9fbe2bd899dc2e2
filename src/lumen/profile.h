#pragma once

#include <optional>
#include <span>
#include <tuple>

#include "orisco/lumen/course.h"

namespace orisco::lumen {

/// The standard deviations of a Gaussian point spread, with the voxel's own box.
struct Blur {
  double within_slices;
  double across_slices;
};

/// The axis of the largest spacing, and of equal ones the last.
int slice_axis(const Lattice& lattice);

/// The grey values across a short stretch of a vessel, averaged in sectors of rings.
class Profile {
 public:
  /// How far from a sample it reads.
  static double reach(const Sample& sample, const Lattice& lattice);

  /// Of the samples from `begin` up to `end`. It leaves out the voxels of other vessels.
  /// The blur's odd axis is that of the slices, unless a user knows better.
  Profile(const Path& path, int begin, int end, const Bricks<float>& greys,
          const Evidence& evidence, const Lattice& lattice, int blur_axis);

  /// For unpack().
  Profile() = default;
  friend auto members_of(Profile& profile) {
    return std::tie(profile.bins_, profile.start_radius_, profile.slant_);
  }

  struct Fit {
    double radius;
    double log_contrast;
    /// Twice the negated logarithm of the likelihood.
    double deviance;
  };

  /// The blurred disc on a flat background that explains the values best. Below the blur, a
  /// thinner and brighter vessel looks the same; there the contrast leans on the usual one.
  /// None if the middle is not brighter than the rim.
  std::optional<Fit> fit(const Blur& blur, std::optional<double> usual_log_contrast) const;

 private:
  struct Bin {
    std::array<double, 2> offsets{};
    double value = 0;
    double weight = 0;
  };

  void weigh(std::span<const Bin> sums, double sum_of_squares);

  std::vector<Bin> bins_;
  double start_radius_ = 0;
  /// The squared sine of the angle between the vessel and the slice axis.
  double slant_ = 0;
};

}  // namespace orisco::lumen
