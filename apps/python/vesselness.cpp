#include "orisco/vessel/vesselness.h"

#include "orisco/vessel/seeds.h"
#include "orisco/vessel/settings.h"
#include "python/bindings.h"

namespace orisco::python {
namespace {

VesselnessSettings find_vessels(const Scan& scan, const VesselnessSettings& settings,
                                const py::function& write, const Execution& execution, bool radius,
                                bool direction, std::optional<Box> region, bool fit_tiles) {
  const auto write_maps = [&](const VesselnessMaps& maps) {
    const py::gil_scoped_acquire gil;
    write(Box(maps.vesselness.box), borrowed(maps.vesselness), borrowed(maps.radius),
          borrowed(maps.direction));
  };
  return vesselness(scan, settings, {write_maps, radius, direction, region, fit_tiles}, execution);
}

}  // namespace

void bind_vesselness(py::module_& module) {
  using namespace py::literals;
  using Settings = VesselnessSettings;
  py::class_<Interval>(module, "Interval")
      .def(py::init<double, double>())
      .def_readonly("low", &Interval::low)
      .def_readonly("high", &Interval::high);
  py::class_<Settings>(module, "VesselnessSettings")
      .def(py::init<>())
      .def_readwrite("min_radius", &Settings::min_radius)
      .def_readwrite("max_radius", &Settings::max_radius)
      .def_readwrite("weights", &Settings::weights)
      .def_readwrite("noise", &Settings::noise)
      .def_readwrite("remove_background", &Settings::remove_background)
      .def_readwrite("limit", &Settings::limit)
      .def_readwrite("dark", &Settings::dark)
      .def_readwrite("window", &Settings::window)
      .def_readwrite("contrast", &Settings::contrast)
      .def_property(
          "degree", [](const Settings& settings) { return settings.wavelet.degree; },
          [](Settings& settings, int degree) { settings.wavelet.degree = degree; });
  module.def("check", py::overload_cast<const Settings&, const Grid&>(check));
  module.def("overlap", vessel::overlap);
  module.def("with_seeds", vessel::with_seeds, WithoutGil());
  module.def("complete",
             py::overload_cast<const Settings&, const Scan&, const Execution&>(complete),
             WithoutGil());
  module.def("vesselness", find_vessels, WithoutGil(), "scan"_a, "settings"_a, "write"_a,
             "execution"_a, "radius"_a, "direction"_a, "region"_a, "fit_tiles"_a = false);
}

}  // namespace orisco::python
