#pragma once

#include <string>

/// GDCM and VTK take longer to load than all the rest of a program's start. So the code that calls
/// them is in plug-ins, which a program loads when it first needs them. See cmake/Plugins.cmake.
namespace orisco {

/// The object that a plug-in's `orisco_plugin` returns. The plug-in stays loaded.
/// Throws std::runtime_error, whose line starts with the purpose.
const void* load_plugin(const std::string& name, const std::string& purpose);

}  // namespace orisco

/// Each plug-in defines this.
extern "C" [[gnu::visibility("default")]] const void* orisco_plugin();
