#include "base/record.h"

#include <pybind11/stl/filesystem.h>

#include "python/bindings.h"

namespace orisco::python {

void bind_record(py::module_& module) {
  using Inputs = std::map<std::string, std::pair<std::string, std::string>>;
  py::class_<Record>(module, "Record")
      .def(py::init([](const std::string& command, const Inputs& inputs,
                       const std::map<std::string, std::string>& options) {
        Record record{.command = command, .options = options, .is_finished = false};
        for (const auto& [name, input] : inputs) {
          record.inputs[name] = {input.first, input.second};
        }
        return record;
      }))
      .def_static("from_json", &Record::from_json)
      .def("json", &Record::json)
      .def("difference", &Record::difference)
      .def_readwrite("settings", &Record::settings)
      .def_readwrite("is_finished", &Record::is_finished);
  module.def("fingerprint_of_files", fingerprint_of_files, WithoutGil());
  module.def("fingerprint_of_bytes", fingerprint_of_bytes);
}

}  // namespace orisco::python
