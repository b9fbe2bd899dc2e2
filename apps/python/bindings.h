#pragma once

#include <pybind11/complex.h>
#include <pybind11/functional.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include "orisco/engine/grid.h"

/// The private module orisco._core. Voxels cross as arrays [z, y, x] that borrow the core's memory
/// during a callback, so NumPy does all casts and any sliceable array can be a scan.
namespace orisco::python {

namespace py = pybind11;

using WithoutGil = py::call_guard<py::gil_scoped_release>;

/// None for an empty view. The GIL must be held.
py::object borrowed(View<const float> view);
py::object borrowed(View<const std::array<float, 3>> view);

/// Passes each piece to write(box, voxels), which must outlive the result.
std::function<void(View<const float>)> writer(const py::function& write);

void bind_scans(py::module_& module);
void bind_settings(py::module_& module);
void bind_vesselness(py::module_& module);
void bind_learning(py::module_& module);
void bind_network(py::module_& module);
void bind_chunks(py::module_& module);
void bind_record(py::module_& module);
void bind_score(py::module_& module);
void bind_zernike(py::module_& module);

}  // namespace orisco::python

/// A vector is a tuple in Python.
namespace pybind11::detail {

template <>
struct type_caster<orisco::Vector3> {
  PYBIND11_TYPE_CASTER(orisco::Vector3, const_name("tuple[float, float, float]"));

  bool load(handle source, bool /*convert*/) {
    const auto [x, y, z] = source.cast<std::array<double, 3>>();
    value = {x, y, z};
    return true;
  }

  static handle cast(const orisco::Vector3& v, return_value_policy /*policy*/, handle /*parent*/) {
    return make_tuple(v.x, v.y, v.z).release();
  }
};

}  // namespace pybind11::detail
