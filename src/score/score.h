#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "orisco/engine/execution.h"
#include "orisco/engine/scan.h"
#include "orisco/sphere/directions.h"
#include "orisco/wavelet/family.h"

namespace orisco {

/// Which numbers of the complex score U(x, n) are kept.
enum class ScorePart {
  /// The real and the imaginary part.
  complex,
  /// Lines.
  real,
  /// Edges.
  imaginary,
  magnitude,
  /// The real part as a function of n, summed over the scales, in the even spherical harmonics and
  /// the scanner frame of MRtrix3.
  harmonics
};

/// All that defines a score. The score for a direction is the image, mirrored at its faces,
/// correlated with the wavelet along that direction. U(x, -n) is the conjugate of U(x, n).
struct ScoreSettings {
  wavelet::Family family{};
  /// If not empty, these wavelets, one for each scale, replace the family. They share cap and
  /// degree.
  std::vector<wavelet::Design> designs{};
  /// The wavelets' ball has the radius pi / resolution. If unset, the grid's median spacing.
  std::optional<double> resolution{};
  /// In physical space, one of each antipodal pair.
  std::vector<sphere::WeightedDirection> directions = sphere::even_directions(42);
  ScorePart part = ScorePart::complex;
};

/// The order of a score's volumes: by scale, then by direction, then real before imaginary.
/// A score that can be inverted ends with the remainder: the image less the weighted sum of all
/// real parts. It is NaN where voxels take no part.
struct ScoreLayout {
  /// Throws std::invalid_argument, naming the cause, for invalid settings.
  explicit ScoreLayout(const ScoreSettings& settings);

  /// The volume of a scale and a direction; the imaginary part of a complex score is the next.
  int volume(int scale, int direction) const {
    return (scale * directions + direction) * per_direction;
  }

  int scales;
  int directions;
  int per_direction;
  bool has_remainder;
  int volumes;
};

struct ScoreOutput {
  /// Gets each volume piece by piece, on the calling thread. The view is valid during the call.
  std::function<void(int volume, View<const float> piece)> write;
  /// The whole image, if unset.
  std::optional<Box> region{};
};

/// The length that sets the size of the wavelets on a grid.
double score_resolution(const ScoreSettings& settings, const Grid& grid);

/// Computes an orientation score. It reads the whole scan and keeps its spectrum, but need not
/// hold the score. A voxel gets the same bits for any region, threads and memory.
void orientation_score(const Scan& scan, const ScoreSettings& settings, const ScoreOutput& output,
                       const Execution& execution = {});

struct ReconstructionSettings {
  enum class Method {
    /// The weighted sum of the real parts.
    summation,
    /// Within the wavelets' band, the image whose score is nearest to the given one. For scores
    /// that were edited. It holds about 50 volumes.
    least_squares
  };
  Method method = Method::summation;
  /// Without the remainder, the result holds only what the wavelets cover.
  bool remainder = true;
};

/// Turns a complex or real score, one scan for each volume, back into an image. `write` gets it
/// piece by piece. Throws std::invalid_argument if the volumes do not fit the settings.
void reconstruct(const std::vector<Scan>& score, const ScoreSettings& score_settings,
                 const ReconstructionSettings& settings,
                 const std::function<void(View<const float>)>& write,
                 const Execution& execution = {});

}  // namespace orisco
