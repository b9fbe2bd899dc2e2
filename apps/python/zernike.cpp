#include "orisco/zernike/function.h"
#include "python/bindings.h"

namespace orisco::python {
namespace {

using zernike::Domain;

/// One of the radial functions of a mode and a variable, broadcast over all its arguments.
template <double (*function)(zernike::Mode, double, double, Domain)>
auto broadcast_radial() {
  return py::vectorize([](int n, int l, double alpha, double variable, int dimension) {
    return function({n, l}, alpha, variable, static_cast<Domain>(dimension));
  });
}

template <std::complex<double> (zernike::Function::*member)(const Vector3&) const>
auto broadcast_full() {
  return py::vectorize(
      [](int n, int l, int m, double alpha, int dimension, double x, double y, double z) {
        const zernike::Function function{{n, l}, m, alpha, static_cast<Domain>(dimension)};
        return (function.*member)({x, y, z});
      });
}

double norm_of(int n, int l, double alpha, int dimension) {
  return zernike::norm({n, l}, alpha, static_cast<Domain>(dimension));
}

std::vector<double> series_of(const std::function<double(double)>& smooth, double origin_power,
                              double rim_power, int l, double alpha, int terms, int dimension) {
  const auto domain = static_cast<Domain>(dimension);
  return series_from_moments(
             zernike::moments({origin_power, rim_power, smooth}, l, alpha, terms, domain), l, alpha,
             domain)
      .coefficients;
}

}  // namespace

void bind_zernike(py::module_& module) {
  module.def("radial", broadcast_radial<zernike::radial>());
  module.def("fourier_radial", broadcast_radial<zernike::fourier_radial>());
  module.def("radon_radial", broadcast_radial<zernike::radon_radial>());
  module.def("function", broadcast_full<&zernike::Function::operator()>());
  module.def("fourier", broadcast_full<&zernike::Function::fourier>());
  module.def("norm", py::vectorize(norm_of));
  module.def("expand", series_of);
}

}  // namespace orisco::python
