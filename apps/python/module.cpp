#include "base/memory.h"
#include "base/units.h"
#include "orisco/engine/execution.h"
#include "orisco/numeric/require.h"
#include "python/bindings.h"

PYBIND11_MODULE(_core, module) {
  using namespace orisco;
  pybind11::register_local_exception_translator([](std::exception_ptr error) {
    try {
      std::rethrow_exception(std::move(error));
    } catch (const MemoryShortage& shortage) {
      pybind11::set_error(PyExc_ValueError,
                          text("the memory is too little; this needs at least memory='",
                               format_size(shortage.least()), "'")
                              .c_str());
    }
  });
  module.attr("version") = ORISCO_VERSION;
  module.def("parse_size", parse_size);
  module.def("millimetres", millimetres);
  module.def("parse_length",
             [](const std::string& word, const std::string& name, std::optional<double> voxel) {
               const GivenLength length = parse_length(word, name, voxel);
               return std::pair(length.millimetres, length.unit);
             });
  module.def("format_size", format_size);
  module.def("available_memory", [] { return available_memory(); });
  python::bind_scans(module);
  python::bind_settings(module);
  python::bind_vesselness(module);
  python::bind_learning(module);
  python::bind_network(module);
  python::bind_chunks(module);
  python::bind_record(module);
  python::bind_score(module);
  python::bind_zernike(module);
}
