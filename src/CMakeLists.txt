find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Eigen3 3.3 REQUIRED CONFIG)
find_package(FFTW3f REQUIRED)
find_package(hwy 1.0 REQUIRED CONFIG)
find_package(Threads REQUIRED)

add_library(orisco_core STATIC
  numeric/maximum.cpp
  numeric/quadrature.cpp
  sphere/directions.cpp
  sphere/funk.cpp
  sphere/harmonics.cpp
  sphere/projection.cpp
  zernike/detail.cpp
  zernike/expansion.cpp
  zernike/radial.cpp
  wavelet/profiles.cpp
  wavelet/wavelet.cpp
  engine/cascade.cpp
  engine/cells.cpp
  engine/fft.cpp
  engine/filler.cpp
  engine/filter_bank.cpp
  engine/grid.cpp
  engine/kernel.cpp
  engine/morphology.cpp
  engine/octant.cpp
  engine/resampler.cpp
  engine/route.cpp
  engine/sample.cpp
  engine/scale.cpp
  engine/scale_filter.cpp
  engine/scan.cpp
  engine/scheduler.cpp
  engine/simd.cpp
  engine/tiling.cpp
  vessel/combiner.cpp
  vessel/cylinder.cpp
  vessel/estimates.cpp
  vessel/gate.cpp
  vessel/ladder.cpp
  vessel/preparation.cpp
  vessel/settings.cpp
  vessel/simd.cpp
  vessel/survey.cpp
  vessel/tube_measure.cpp
  vessel/vesselness.cpp
  phantom/phantom.cpp
  phantom/shapes.cpp
  phantom/vessels.cpp
  segment/components.cpp
  segment/segment.cpp
  segment/thresholds.cpp)
add_library(Orisco::core ALIAS orisco_core)
orisco_configure_target(orisco_core)

# Headers are included as "orisco/folder/name.h", here as in an installed copy.
set(include_root ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${include_root})
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/orisco SYMBOLIC)
target_include_directories(orisco_core PUBLIC $<BUILD_INTERFACE:${include_root}>)

target_compile_features(orisco_core PUBLIC cxx_std_17)
target_link_libraries(orisco_core PRIVATE
  FFTW3f::threads hwy::hwy Threads::Threads
  $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>)
# ITK bundles an older Eigen. Under another name, ours cannot be mixed up with it when linking.
target_compile_definitions(orisco_core PRIVATE Eigen=OriscoEigen)
