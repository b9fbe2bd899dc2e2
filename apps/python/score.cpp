#include "orisco/score/score.h"

#include "orisco/score/enhance.h"
#include "python/bindings.h"

namespace orisco::python {
namespace {

using sphere::WeightedDirection;
using wavelet::Cap;
using wavelet::Family;

void bind_score_settings(py::module_& module) {
  py::enum_<ScorePart>(module, "Part")
      .value("complex", ScorePart::complex)
      .value("real", ScorePart::real)
      .value("imaginary", ScorePart::imaginary)
      .value("magnitude", ScorePart::magnitude)
      .value("harmonics", ScorePart::harmonics);
  py::enum_<Family::Profile>(module, "Profile")
      .value("all-scale", Family::Profile::all_scale)
      .value("multi-scale", Family::Profile::multi_scale);
  py::enum_<Cap::Shape>(module, "Shape")
      .value("heat", Cap::Shape::heat)
      .value("bump", Cap::Shape::bump)
      .value("point", Cap::Shape::point);
  py::class_<Cap>(module, "Cap")
      .def_readwrite("shape", &Cap::shape)
      .def_readwrite("width", &Cap::width);
  py::class_<Family>(module, "Family")
      .def_readwrite("profile", &Family::profile)
      .def_readwrite("alpha", &Family::alpha)
      .def_readwrite("beta", &Family::beta)
      .def_readwrite("eta", &Family::eta)
      .def_readwrite("delta", &Family::delta)
      .def_readwrite("flatten", &Family::flatten)
      .def_readwrite("scales", &Family::scales)
      .def_readwrite("low_peak", &Family::low_peak)
      .def_readwrite("high_peak", &Family::high_peak)
      .def_readwrite("cap", &Family::cap)
      .def_readwrite("degree", &Family::degree)
      .def_readwrite("series_order", &Family::series_order);
  py::class_<WeightedDirection>(module, "Direction")
      .def_readonly("unit", &WeightedDirection::unit)
      .def_readonly("weight", &WeightedDirection::weight);
  py::class_<ScoreSettings>(module, "ScoreSettings")
      .def(py::init<>())
      .def_readwrite("family", &ScoreSettings::family)
      .def_readwrite("resolution", &ScoreSettings::resolution)
      .def_readwrite("directions", &ScoreSettings::directions)
      .def_readwrite("part", &ScoreSettings::part);
  py::class_<ScoreLayout>(module, "Layout")
      .def(py::init<const ScoreSettings&>())
      .def_readonly("scales", &ScoreLayout::scales)
      .def_readonly("has_remainder", &ScoreLayout::has_remainder)
      .def_readonly("volumes", &ScoreLayout::volumes);
  module.def("even_directions", sphere::even_directions);
  module.def("weigh_directions", sphere::weigh_directions);
}

void lift(const Scan& scan, const ScoreSettings& settings, const py::function& write,
          const Execution& execution) {
  const auto write_volume = [&](int volume, View<const float> piece) {
    const py::gil_scoped_acquire gil;
    write(volume, Box(piece.box), borrowed(piece));
  };
  orientation_score(scan, settings, {write_volume}, execution);
}

void invert(const std::vector<Scan>& score, const ScoreSettings& settings, bool least_squares,
            bool remainder, const py::function& write, const Execution& execution) {
  using Method = ReconstructionSettings::Method;
  reconstruct(score, settings,
              {least_squares ? Method::least_squares : Method::summation, remainder}, writer(write),
              execution);
}

double denoise(const Scan& scan, double strength, std::optional<double> noise,
               const py::function& write, const Execution& execution) {
  return enhance(scan, {strength, noise}, {writer(write)}, execution).noise.value();
}

}  // namespace

void bind_score(py::module_& module) {
  bind_score_settings(module);
  module.def("score", lift, WithoutGil());
  module.def("reconstruct", invert, WithoutGil());
  module.def("enhance", denoise, WithoutGil());
}

}  // namespace orisco::python
