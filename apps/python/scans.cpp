#include <chrono>

#include "orisco/engine/execution.h"
#include "orisco/engine/placing.h"
#include "orisco/engine/scan.h"
#include "python/bindings.h"

namespace orisco::python {
namespace {

py::object as_array(const void* data, const Box& box, int components) {
  if (data == nullptr) {
    return py::none();
  }
  std::vector<py::ssize_t> shape{box.size(2), box.size(1), box.size(0)};
  if (components > 1) {
    shape.push_back(components);
  }
  // An array that has a base does not copy.
  return py::array_t<float>(shape, static_cast<const float*>(data), py::none());
}

/// pybind11's wrapper of a function takes the GIL when it is called, copied or destroyed.
Scan python_scan(const Grid& grid, const std::function<void(Box, py::handle)>& read) {
  check_grid(grid);
  return {grid, [read](View<float> view) {
            const py::gil_scoped_acquire gil;
            read(view.box, borrowed(view));
          }};
}

/// Lets Python handle its signals, but seldom, since another thread may hold the GIL.
Execution python_execution(int threads, std::size_t memory,
                           const std::function<void(double)>& progress) {
  using Clock = std::chrono::steady_clock;
  return {threads, memory, [progress, due = std::make_shared<Clock::time_point>()](double share) {
            if (Clock::now() < *due && share < 1) {
              return;
            }
            const py::gil_scoped_acquire gil;
            if (PyErr_CheckSignals() != 0) {
              throw py::error_already_set();
            }
            if (progress) {
              progress(share);
            }
            *due = Clock::now() + std::chrono::milliseconds(20);
          }};
}

}  // namespace

py::object borrowed(View<const float> view) {
  return as_array(view.data, view.box, 1);
}

py::object borrowed(View<const std::array<float, 3>> view) {
  return as_array(view.data, view.box, 3);
}

std::function<void(View<const float>)> writer(const py::function& write) {
  return [&write](View<const float> piece) {
    const py::gil_scoped_acquire gil;
    write(Box(piece.box), borrowed(piece));
  };
}

void bind_scans(py::module_& module) {
  py::class_<Box>(module, "Box")
      .def(py::init<Index3, Index3>())
      .def_readonly("begin", &Box::begin)
      .def_readonly("end", &Box::end);
  py::class_<Grid>(module, "Grid")
      .def(py::init<Index3, std::array<double, 3>, std::array<Vector3, 3>, Vector3>())
      .def_readonly("spacing", &Grid::spacing);
  py::class_<Scan>(module, "Scan").def(py::init(&python_scan)).def_readonly("grid", &Scan::grid);
  py::class_<Execution>(module, "Execution").def(py::init(&python_execution));
  module.def("masked", masked);
  module.def("cropped", cropped);
  module.def("place_mask", [](const Scan& mask, const Grid& grid) {
    auto [placed, notice] = engine::place_mask(mask, grid);
    return std::pair(placed, notice);
  });
  module.def("box_around", box_around);
}

}  // namespace orisco::python
