#include "base/plugin.h"

#include "render/vtk/functions.h"

const void* orisco_plugin() {
  using namespace orisco::render::with_vtk;
  static constexpr orisco::render::Toolkit toolkit{contour,      unit_sphere, solve,   vtp,
                                                   interpolator, text_width,  letters, png};
  return &toolkit;
}
