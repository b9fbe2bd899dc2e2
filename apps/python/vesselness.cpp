#include "orisco/vessel/vesselness.h"

#include "orisco/engine/volume.h"
#include "orisco/segment/mask.h"
#include "orisco/segment/rule.h"
#include "orisco/vessel/readout/examples.h"
#include "orisco/vessel/readout/readout.h"
#include "orisco/vessel/seeds.h"
#include "orisco/vessel/settings.h"
#include "orisco/vessel/weighted/weighted.h"
#include "python/bindings.h"

namespace orisco::python {
namespace {

namespace readout = vessel::readout;

/// With `bins`, the settings must be complete, and those of the read-out.
VesselnessSettings find_vessels(const Scan& scan, const VesselnessSettings& settings,
                                const py::function& write, const Execution& execution, bool radius,
                                bool direction, std::optional<Box> region, bool fit_tiles,
                                const std::optional<std::pair<Scan, Scan>>& bins,
                                bool probability) {
  const auto write_maps = [&](const VesselnessMaps& maps) {
    const py::gil_scoped_acquire gil;
    write(Box(maps.vesselness.box), borrowed(maps.vesselness), borrowed(maps.radius),
          borrowed(maps.direction), borrowed(maps.probability));
  };
  const VesselnessOutput output{write_maps, radius, direction, region, fit_tiles, probability};
  if (!bins) {
    return vesselness(scan, settings, output, execution);
  }
  const readout::BinSums sums{bins->first, bins->second};
  readout::run(scan, settings, output, execution, &sums);
  return settings;
}

std::pair<VesselnessSettings, std::ptrdiff_t> find_mask(
    const Scan& scan, const VesselnessSettings& settings, std::optional<double> threshold,
    const py::function& write, const std::optional<py::function>& write_probability,
    std::optional<Box> region, const Execution& execution) {
  const MaskOutput output{writer(write), write_probability ? writer(*write_probability) : nullptr,
                          region};
  const MaskSummary found = segment_vessels(scan, settings, threshold, output, execution);
  return {found.settings, found.voxels};
}

/// Calls write(box, values, shares) with the bins of the overview that some voxels count in.
void sum_bins(const Scan& scan, const VesselnessSettings& settings, const Box& voxels,
              const py::function& write, const Execution& execution) {
  const Grid overview = readout::overview_grid(settings, scan.grid);
  const Box box = engine::Resampler(overview.size, scan.grid.size, engine::tent).source(voxels);
  const engine::Volumes bins(2, box);
  engine::Scheduler scheduler(execution);
  readout::sum_bins(readout::normalised(scan, settings), overview, bins[0], bins[1], scheduler, 1);
  const py::gil_scoped_acquire gil;
  write(Box(box), borrowed(bins[0]), borrowed(bins[1]));
}

Index3 overlap(const VesselnessSettings& settings, const Grid& grid) {
  return (vessel::is_weighted(settings) ? vessel::weighted::overlap : readout::overlap)(settings,
                                                                                        grid);
}

/// As arrays: [voxel, level, value], [voxel], [level, noise + floor + context], [voxel, answer].
py::tuple take_examples(const Scan& scan, const VesselnessSettings& settings,
                        const std::vector<Index3>& voxels, const Execution& execution) {
  const readout::Examples examples = readout::take_examples(scan, settings, voxels, execution);
  std::vector<float> contexts;
  for (const readout::Context& context : examples.contexts) {
    contexts.insert(contexts.end(), {context.noise, context.floor});
    contexts.insert(contexts.end(), context.numbers.begin(), context.numbers.end());
  }
  using Array = py::array_t<float>;
  using Shape = std::vector<py::ssize_t>;
  const py::ssize_t count = std::ssize(voxels);
  return py::make_tuple(
      Array(Shape{count, examples.levels, readout::Examples::values_per_level},
            examples.values.data()),
      Array(Shape{count}, examples.voxels.data()),
      Array(Shape{readout::most_levels, 2 + readout::context_count}, contexts.data()),
      Array(Shape{count, readout::Examples::answer_count}, examples.answers.data()));
}

}  // namespace

void bind_vesselness(py::module_& module) {
  using namespace py::literals;
  using Settings = VesselnessSettings;
  module.def("segment", find_mask, WithoutGil());
  py::class_<segment::Rule>(module, "MaskRule")
      .def(py::init<const Settings&, std::optional<double>, const Grid&>())
      .def("keeps", py::vectorize(&segment::Rule::keeps))
      .def_property_readonly("levels", [](const segment::Rule& rule) {
        return std::pair(rule.levels.value().low, rule.levels.value().high);
      });
  module.def("takes_probability", segment::takes_probability);
  module.def("overlap", overlap);
  module.def("overview_size", [](const Settings& settings, const Grid& grid) {
    return readout::overview_grid(settings, grid).size;
  });
  module.def("sum_bins", sum_bins, WithoutGil());
  module.def("normalised",
             [](const Settings& settings, const py::array_t<float, py::array::c_style>& values) {
               py::array_t<float> result(values.request());
               readout::Normalisation(settings).apply(
                   {result.mutable_data(), {{}, {static_cast<int>(result.size()), 1, 1}}});
               return result;
             });
  module.def("take_examples", take_examples);
  module.def("with_seeds", vessel::with_seeds, WithoutGil());
  module.def("complete",
             py::overload_cast<const Settings&, const Scan&, const Execution&>(complete),
             WithoutGil());
  module.def("vesselness", find_vessels, WithoutGil(), "scan"_a, "settings"_a, "write"_a,
             "execution"_a, "radius"_a, "direction"_a, "region"_a, "fit_tiles"_a = false,
             "bins"_a = py::none(), "probability"_a = false);
}

}  // namespace orisco::python
