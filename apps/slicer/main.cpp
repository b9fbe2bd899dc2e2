#include <cstdlib>

#include "cli/failure.h"
#include "slicer/module.h"

int main(int argc, char** argv) {
  unsetenv("ITK_AUTOLOAD_PATH");  // It names plug-ins for Slicer's own ITK.
  return orisco::cli::guarded([&] {
    orisco::slicer::run(orisco::slicer::module_named(ORISCO_MODULE), {argv + 1, argv + argc});
  });
}
