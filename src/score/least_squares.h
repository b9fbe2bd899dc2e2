#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/score/steerer.h"

namespace orisco::score {

/// Corrects an image so that its score comes nearest to a given one, in the norm that the
/// directions' weights define. The correction fades out where the wavelets pass less than a tenth
/// of their peak, so that an edit is never amplified by much more than ten.
///
/// The normal equations would be diagonal in the image's spectrum if mirroring the axes mapped the
/// directions onto each other. That diagonal preconditions conjugate gradients.
class LeastSquares {
 public:
  /// The score and its settings must outlive this.
  LeastSquares(const std::vector<Scan>& score, const ScoreSettings& settings,
               const Execution& execution);

  /// The memory that it takes, the image included.
  std::size_t bytes() const;

  /// In place. The image must be whole and finite.
  void correct(View<float> image);

 private:
  /// Calls visit(scale, index of the part, its filters) for all of the score.
  template <typename Visit>
  void for_each_part(const Visit& visit) const;
  void add_adjoint_of_score(View<float> spectrum);
  /// result = the adjoint of the transform, of the transform of the spectrum.
  void apply_normal(View<const float> spectrum, View<float> result);
  void add_adjoints(const std::vector<HarmonicFilter>& filters, View<float> spectrum);
  engine::Volume<float> diagonal();

  const std::vector<Scan>& score_;
  const ScoreSettings& settings_;
  ScoreLayout layout_;
  Box box_;
  Steerer steerer_;
  /// For each part: the sum over the directions of weight times row^T row.
  std::vector<Matrix> grams_;
  engine::Scheduler scheduler_;
  std::optional<engine::Volumes> responses_;
};

}  // namespace orisco::score
