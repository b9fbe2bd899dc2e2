#include <cmath>

#include "orisco/engine/resample/filler.h"
#include "orisco/numeric/require.h"
#include "orisco/score/least_squares.h"

namespace orisco {
namespace {

/// The weighted sum of a score's real parts, and of its remainder if asked for.
Scan summation(const std::vector<Scan>& score, const ScoreSettings& settings,
               const ScoreLayout& layout, bool with_remainder) {
  return {score[0].grid, [&, with_remainder](View<float> view) {
            engine::Scratch scratch;
            for (int z = view.box.begin[2]; z < view.box.end[2]; ++z) {
              const View<float> sum = engine::plane_of(view, z);
              const View<float> values = scratch.hold(sum.box);
              const auto add = [&](int volume, double weight) {
                score[volume].read(values);
                std::ranges::transform(sum, values, sum.begin(),
                                       [factor = static_cast<float>(weight)](float a, float b) {
                                         return a + factor * b;
                                       });
              };
              std::ranges::fill(sum, 0);
              for (int i = 0; i < layout.scales * layout.directions; ++i) {
                add(i * layout.per_direction, settings.directions[i % layout.directions].weight);
              }
              if (with_remainder) {
                add(layout.volumes - 1, 1);
              }
            }
          }};
}

}  // namespace

void reconstruct(const std::vector<Scan>& score, const ScoreSettings& score_settings,
                 const ReconstructionSettings& settings,
                 const std::function<void(View<const float>)>& write, const Execution& execution) {
  const ScoreLayout layout(score_settings);
  require(layout.has_remainder, "only a complex or a real score can be inverted");
  require(std::ssize(score) == layout.volumes, "the score has ", score.size(),
          " volumes, but its description calls for ", layout.volumes);
  const Grid& grid = score[0].grid;
  const Scan sum = summation(score, score_settings, layout, settings.remainder);

  if (settings.method == ReconstructionSettings::Method::summation) {
    engine::require_memory(execution, 2 * engine::bytes_of(engine::plane_of(grid.box(), 0)));
    engine::Scheduler scheduler({.threads = 1, .progress = execution.progress});
    engine::Scratch scratch;
    scheduler.run(grid.size[2], 1, [&](int z, int /*thread*/) {
      const View<float> plane = scratch.hold(engine::plane_of(grid.box(), z));
      sum.read(plane);
      write(plane);
    });
    return;
  }
  check_grid(grid);
  score::LeastSquares solver(score, score_settings, execution);
  engine::require_memory(execution, solver.bytes());
  engine::Scheduler scheduler({execution.threads});
  engine::Filler filler(sum, score::fill_length * score_resolution(score_settings, grid));
  const engine::Volume<float> image(grid.box());
  filler.read(image, scheduler);
  solver.correct(image);
  filler.blank(image, NAN);
  write(image);
}

}  // namespace orisco
