#include "orisco/network/chunks/seams.h"
#include "orisco/network/measure/labelling.h"
#include "orisco/network/regions.h"
#include "orisco/numeric/packing.h"
#include "orisco/segment/rule.h"
#include "python/bindings.h"

namespace orisco::python {
namespace {

using network::Chunk;
using network::FittedOptics;
using network::OpticsSample;
using network::Seams;
using Places = py::array_t<double, py::array::c_style | py::array::forcecast>;

template <typename Compute>
auto without_gil(const Compute& compute) {
  const py::gil_scoped_release release;
  return compute();
}

network::Surveyed surveyed(std::ptrdiff_t voxels, std::string_view optics) {
  return {voxels, {}, unpack<std::optional<FittedOptics>>(optics)};
}

py::array_t<std::uint8_t> evidence_bytes(
    const py::array_t<float, py::array::c_style | py::array::forcecast>& probability) {
  py::array_t<std::uint8_t> bytes(
      std::vector<py::ssize_t>(probability.shape(), probability.shape() + probability.ndim()));
  std::transform(probability.data(), probability.data() + probability.size(), bytes.mutable_data(),
                 [](float value) -> std::uint8_t {
                   return value > segment::least_evidence ? segment::to_byte(value) : 0;
                 });
  return bytes;
}

Places places_array(const Network& network) {
  const std::vector<Vector3> places = network::places_to_label(network);
  Places array(std::vector<py::ssize_t>{std::ssize(places), 3});
  double* next = array.mutable_data();
  for (const Vector3& place : places) {
    next = std::ranges::copy(std::array{place.x, place.y, place.z}, next).out;
  }
  return array;
}

/// The labels at the places, and the volume of each label.
py::tuple labels_at(const Scan& atlas, const Places& array) {
  std::vector<Vector3> places;
  for (py::ssize_t i = 0; i < array.shape(0); ++i) {
    places.push_back({array.at(i, 0), array.at(i, 1), array.at(i, 2)});
  }
  const network::Labelling found = without_gil([&] { return network::read_labels(atlas, places); });
  return py::make_tuple(py::array_t<int>(std::ssize(found.labels), found.labels.data()),
                        found.volumes);
}

}  // namespace

void bind_chunks(py::module_& module) {
  py::class_<Chunk>(module, "Chunk")
      .def(py::init<Box, Box, Scan, std::optional<VesselnessSettings>, std::optional<Scan>,
                    std::optional<Scan>>())
      .def("trace",
           [](const Chunk& chunk, const CenterlineSettings& settings) {
             const auto traced = without_gil([&] { return trace_chunk(chunk, settings); });
             return py::make_tuple(traced.wanted_box, traced.searched, py::bytes(traced.lines),
                                   py::bytes(traced.profiles));
           })
      .def("measure", [](const Chunk& chunk, const CenterlineSettings& settings,
                         std::string_view lines, std::ptrdiff_t searched, std::string_view optics) {
        return py::bytes(without_gil(
            [&] { return measure_chunk(chunk, settings, lines, surveyed(searched, optics)); }));
      });
  py::class_<OpticsSample>(module, "OpticsSample")
      .def(py::init([](const Grid& grid, const CenterlineSettings& settings) {
        return OpticsSample(engine::Lattice(grid), settings.blur);
      }))
      .def("add", &OpticsSample::add_packed)
      .def("fit", [](const OpticsSample& sample, const Execution& execution) {
        return py::bytes(without_gil([&] {
          engine::Scheduler scheduler(execution);
          return pack(sample.fit(scheduler));
        }));
      });
  py::class_<Seams>(module, "Seams")
      .def(py::init([](const Grid& grid, std::ptrdiff_t searched, std::string_view optics) {
        return Seams(grid, surveyed(searched, optics));
      }))
      .def("add", &Seams::add)
      .def(
          "network",
          [](Seams& seams, const CenterlineSettings& settings, const Execution& execution) {
            return std::move(seams).network(settings, execution);
          },
          WithoutGil());
  module.def("box_around_core", network::box_around_core);
  module.def("evidence_bytes", evidence_bytes);
  module.def("places_to_label", places_array);
  module.def("labels_at", labels_at);
  module.def("where_searched", where_searched);
}

}  // namespace orisco::python
