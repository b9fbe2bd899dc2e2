cmake_minimum_required(VERSION 3.21)
# ITK's package looks for HDF5, which needs C.
project(Orisco VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Orientation scores and vesselness for 3D medical images")

option(ORISCO_BUILD_FILTERS "Build the ITK filters" ON)
option(ORISCO_BUILD_APPS "Build the programs" ${PROJECT_IS_TOP_LEVEL})
option(ORISCO_BUILD_TESTS "Build the tests" OFF)
option(ORISCO_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(ORISCO_WARNINGS_AS_ERRORS "Stop at compiler warnings" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(ConfigureTarget)

add_subdirectory(src)
if(ORISCO_BUILD_FILTERS OR ORISCO_BUILD_APPS)
  # Only the formats named here are registered, which keeps start-up short.
  find_package(ITK 5.2 REQUIRED COMPONENTS ITKCommon ITKIOMeta ITKIONIFTI ITKIONRRD)
  add_subdirectory(filters)
endif()
if(ORISCO_BUILD_APPS)
  add_subdirectory(apps)
endif()
if(ORISCO_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(ORISCO_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
