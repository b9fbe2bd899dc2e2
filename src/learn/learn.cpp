#include "orisco/learn/learn.h"

#include "orisco/learn/lesson.h"
#include "orisco/numeric/require.h"

namespace orisco {

LearnedModel learn(const std::vector<LabelledScan>& scans, const VesselnessSettings& settings,
                   const LearningSettings& learning, const Execution& execution) {
  // Of the progress: before the fit, and within a scan before its score.
  constexpr double gathered = 0.7;
  constexpr double surveyed = 0.07;
  require(!scans.empty(), "there is no scan to learn from");
  const int count = static_cast<int>(scans.size());
  learning::Lesson lesson(count, learning);
  VesselnessSettings given = settings;
  for (int i = 0; i < count; ++i) {
    const LabelledScan& one = scans[i];
    const Execution part =
        engine::part_of(execution, gathered * i / count, gathered * (i + 1) / count);
    const VesselnessSettings used = complete(given, one.scan, engine::part_of(part, 0, surveyed));
    require(used.method == VesselnessMethod::read_out,
            "the weighted measure cannot learn; leave out its settings");
    given.model = used.model;
    const auto score = [&](const vessel::readout::ScoreVisit& visit, const Execution& rest) {
      vessel::readout::visit_score(one.scan, used, one.region, visit, rest);
    };
    lesson.add(one, used, score, engine::part_of(part, surveyed, 1));
  }
  return lesson.finish(engine::part_of(execution, gathered, 1));
}

}  // namespace orisco
