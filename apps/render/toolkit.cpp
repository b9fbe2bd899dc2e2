#include "render/toolkit.h"

#include "base/plugin.h"

namespace orisco::render {

const Toolkit& toolkit() {
  static const void* const loaded = load_plugin("vtk", "making a picture or a surface");
  return *static_cast<const Toolkit*>(loaded);
}

}  // namespace orisco::render
