#pragma once

#include <map>

#include "orisco/score/score.h"
#include "render/meshes/glyphs.h"

namespace orisco::cli {

/// Finds the voxels at which a score is strongest, while its pieces go by: the best of each block
/// of voxels, so that the glyphs do not overlap. Each shows its strongest scale.
class GlyphPicker {
 public:
  /// Throws std::invalid_argument for a score that has no glyphs.
  GlyphPicker(const ScoreSettings& settings, const Grid& grid);

  std::size_t bytes() const;

  /// The pieces must be whole planes, and come in the order of their volumes.
  void add(int volume, View<const float> plane);

  /// The bytes of a .vtp file.
  std::string file() const;

 private:
  struct Candidate {
    float strength = 0;
    render::Glyph glyph;
  };

  void pick(int plane);

  ScoreLayout layout_;
  Grid grid_;
  std::vector<Vector3> directions_;
  double block_length_;
  /// The current plane, for each direction.
  std::vector<std::vector<float>> planes_;
  std::map<Index3, Candidate> best_;
  /// Weaker candidates can no longer be among the strongest.
  float cutoff_ = 0;
};

}  // namespace orisco::cli
