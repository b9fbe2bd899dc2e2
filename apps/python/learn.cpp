#include "orisco/learn/learn.h"

#include "orisco/learn/lesson.h"
#include "orisco/segment/stage.h"
#include "orisco/vessel/readout/held_score.h"
#include "python/bindings.h"

namespace orisco::python {
namespace {

/// Learns and segments again and again on one scan, whose score it computes once.
class Tutor {
 public:
  /// The settings must be complete.
  Tutor(const Scan& scan, const VesselnessSettings& settings, const Execution& execution)
      : grid_(scan.grid), settings_(settings), score_(scan, settings, execution) {}

  LearnedModel learn(const Scan& labels, const std::string& name,
                     const Execution& execution) const {
    constexpr double gathered = 0.2;
    learning::Lesson lesson(1, {});
    const auto score = [this](const auto& visit, const Execution& rest) {
      score_.visit(visit, rest);
    };
    lesson.add({{grid_, {}}, labels, name}, settings_, score,
               engine::part_of(execution, 0, gathered));
    return lesson.finish(engine::part_of(execution, gathered, 1));
  }

  void segment(const Model& model, const py::function& write, const Execution& execution) const {
    constexpr double mapped = 0.8;
    VesselnessSettings settings = settings_;
    settings.model = model;
    const segment::HeldMap map(grid_, grid_.box());
    const segment::MaskStage stage(settings, std::nullopt, grid_.box(), map.store());
    score_.run(
        model, [&](const VesselnessMaps& maps) { stage.add(maps); },
        engine::part_of(execution, 0, mapped));
    stage.finish(writer(write), engine::part_of(execution, mapped, 1));
  }

 private:
  Grid grid_;
  VesselnessSettings settings_;
  vessel::readout::HeldScore score_;
};

}  // namespace

void bind_learning(py::module_& module) {
  py::class_<LabelledScan>(module, "LabelledScan")
      .def(py::init<Scan, Scan, std::string, std::optional<Box>>());
  py::class_<LearnedModel>(module, "LearnedModel")
      .def_readonly("model", &LearnedModel::model)
      .def_readonly("settings", &LearnedModel::settings)
      .def_property_readonly("report", [](const LearnedModel& learned) {
        using namespace py::literals;
        const LearningReport& report = learned.report;
        return py::dict("vessel_labels"_a = report.vessel_labels,
                        "background_labels"_a = report.background_labels,
                        "dice_before"_a = report.dice_before, "dice_after"_a = report.dice_after,
                        "warning"_a = report.warning);
      });
  module.def(
      "learn",
      [](const std::vector<LabelledScan>& scans, const VesselnessSettings& settings, bool complete,
         const Execution& execution) { return learn(scans, settings, {complete}, execution); },
      WithoutGil());
  py::class_<Tutor>(module, "Tutor")
      .def(py::init<const Scan&, const VesselnessSettings&, const Execution&>(), WithoutGil())
      .def("learn", &Tutor::learn, WithoutGil())
      .def("segment", &Tutor::segment, WithoutGil());
}

}  // namespace orisco::python
