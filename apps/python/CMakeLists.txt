orisco_require(python3-dev Python 3.11 COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.12 REQUIRED CONFIG)
find_package(hwy REQUIRED CONFIG)

pybind11_add_module(_core NO_EXTRAS
  chunks.cpp learn.cpp module.cpp network.cpp record.cpp scans.cpp score.cpp settings.cpp
  vesselness.cpp zernike.cpp)
orisco_configure_target(_core)
# This is glue: optimising it would only slow the build.
target_compile_options(_core PRIVATE -O1)
target_link_libraries(_core PRIVATE orisco_network_io hwy::hwy)
# Keeps the core's symbols from those of other modules in the process.
target_link_options(_core PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
install(TARGETS _core DESTINATION orisco COMPONENT python)
