#include "base/plugin.h"

#include <stdexcept>

#include <dlfcn.h>

#include "orisco/numeric/require.h"

namespace orisco {

const void* load_plugin(const std::string& name, const std::string& purpose) {
  // The version keeps a program from the plug-ins of another release.
  const std::string file = text("orisco-", name, "-" ORISCO_VERSION ".so");
  void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* entry = library != nullptr ? dlsym(library, "orisco_plugin") : nullptr;
  if (entry == nullptr) {
    throw std::runtime_error(text(purpose, " needs a plug-in that does not load (", dlerror(),
                                  "); install Orisco again"));
  }
  return reinterpret_cast<decltype(&orisco_plugin)>(entry)();
}

}  // namespace orisco
