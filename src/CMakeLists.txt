orisco_require(libboost-dev Boost 1.74 CONFIG)
orisco_require(libeigen3-dev Eigen3 3.3 CONFIG)
orisco_require(libfftw3-dev FFTW3f)
orisco_require(libhwy-dev hwy 1.0 CONFIG)
orisco_require(nlohmann-json3-dev nlohmann_json 3.9 CONFIG)
find_package(Threads REQUIRED)

# The built-in models are model files, compiled in as text.
set(built_in_files "")
foreach(name general ct mr fluorescence octa)
  set(path ${CMAKE_CURRENT_SOURCE_DIR}/model/built_in/${name}.json)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} json)
  string(APPEND built_in_files "BuiltInFile{\"${name}\", R\"(${json})\"sv},")
endforeach()
configure_file(model/built_in.cpp.in generated/built_in.cpp @ONLY)
set(built_in_source ${CMAKE_CURRENT_BINARY_DIR}/generated/built_in.cpp)
set_source_files_properties(${built_in_source} PROPERTIES
  COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-Wno-overlength-strings>)

add_library(orisco_core STATIC
  numeric/bessel.cpp
  numeric/maximum.cpp
  numeric/quadrature.cpp
  numeric/simplex.cpp
  numeric/statistics.cpp
  sphere/detail.cpp
  sphere/directions.cpp
  sphere/funk.cpp
  sphere/harmonics.cpp
  sphere/projection.cpp
  sphere/weights.cpp
  zernike/coefficients.cpp
  zernike/detail.cpp
  zernike/expansion.cpp
  zernike/function.cpp
  zernike/radial.cpp
  zernike/scaled_profile.cpp
  wavelet/family.cpp
  wavelet/frame.cpp
  wavelet/profiles.cpp
  wavelet/wavelet.cpp
  engine/components.cpp
  engine/grid.cpp
  engine/placing.cpp
  engine/runs.cpp
  engine/scan.cpp
  engine/values_simd.cpp
  engine/volume.cpp
  engine/window_train.cpp
  engine/filter/fft_simd.cpp
  engine/filter/filter_bank.cpp
  engine/filter/kernel.cpp
  engine/filter/mirrored_fft.cpp
  engine/filter/octant.cpp
  engine/filter/scale.cpp
  engine/filter/scale_filter.cpp
  engine/filter/simd.cpp
  engine/filter/taps_simd.cpp
  engine/filter/tiling.cpp
  engine/filter/zone.cpp
  engine/resample/axis.cpp
  engine/resample/bins.cpp
  engine/resample/bundles_simd.cpp
  engine/resample/cubic_simd.cpp
  engine/resample/filler.cpp
  engine/resample/gaussian.cpp
  engine/resample/interpolator.cpp
  engine/resample/morphology.cpp
  engine/resample/resampler.cpp
  engine/resample/simd.cpp
  engine/resample/transpose_simd.cpp
  engine/schedule/cascade.cpp
  engine/schedule/piles.cpp
  engine/schedule/read_ahead.cpp
  engine/schedule/route.cpp
  engine/schedule/scheduler.cpp
  engine/schedule/team.cpp
  engine/survey/probe.cpp
  engine/survey/sample.cpp
  score/enhance.cpp
  score/harmonic_filter.cpp
  score/inverse.cpp
  score/least_squares.cpp
  score/mirrored_spectrum.cpp
  score/shrinkage.cpp
  score/steerer.cpp
  score/transform.cpp
  score/walls.cpp
  score/wavelet_image.cpp
  model/choice.cpp
  model/format.cpp
  model/model.cpp
  ${built_in_source}
  vessel/advice.cpp
  vessel/cylinder.cpp
  vessel/intensities.cpp
  vessel/ladder.cpp
  vessel/maps.cpp
  vessel/outliers.cpp
  vessel/seeds.cpp
  vessel/settings.cpp
  vessel/simd.cpp
  vessel/tube_measure.cpp
  vessel/vesselness.cpp
  vessel/readout/examples.cpp
  vessel/readout/held_score.cpp
  vessel/readout/readout.cpp
  vessel/readout/statistics.cpp
  vessel/readout/inference/bound_model.cpp
  vessel/readout/inference/descent.cpp
  vessel/readout/inference/head.cpp
  vessel/readout/inference/head_inputs.cpp
  vessel/readout/inference/likeness.cpp
  vessel/readout/inference/simd.cpp
  vessel/readout/pyramid/directions.cpp
  vessel/readout/pyramid/invariants.cpp
  vessel/readout/pyramid/level_maps.cpp
  vessel/readout/pyramid/overview.cpp
  vessel/readout/pyramid/pyramid.cpp
  vessel/readout/pyramid/sweep.cpp
  vessel/weighted/combiner.cpp
  vessel/weighted/estimates.cpp
  vessel/weighted/gate.cpp
  vessel/weighted/preparation.cpp
  vessel/weighted/survey.cpp
  vessel/weighted/weighted.cpp
  learn/examples.cpp
  learn/correction.cpp
  learn/gate.cpp
  learn/labels.cpp
  learn/learn.cpp
  learn/lesson.cpp
  learn/perceptron.cpp
  phantom/body.cpp
  phantom/phantom.cpp
  phantom/shapes.cpp
  phantom/true_network.cpp
  phantom/vessels.cpp
  segment/evidence.cpp
  segment/mask.cpp
  segment/rule.cpp
  segment/segment.cpp
  segment/stage.cpp
  segment/thresholds.cpp
  lumen/blurred_disc.cpp
  lumen/course.cpp
  lumen/ellipse.cpp
  lumen/optics.cpp
  lumen/profile.cpp
  lumen/section.cpp
  lumen/simd.cpp
  path/search.cpp
  trace/columns.cpp
  trace/costs.cpp
  trace/images.cpp
  trace/lumen.cpp
  trace/rays.cpp
  trace/route.cpp
  trace/sections.cpp
  trace/settling.cpp
  trace/surroundings.cpp
  trace/trace.cpp
  trace/warnings.cpp
  network/centerlines.cpp
  network/gathering.cpp
  network/tracing.cpp
  network/skeleton/holes.cpp
  network/skeleton/skeleton.cpp
  network/skeleton/solid.cpp
  network/skeleton/thinning.cpp
  network/chunks/chunk.cpp
  network/chunks/seams.cpp
  network/graph/arborescence.cpp
  network/graph/border.cpp
  network/graph/bridging.cpp
  network/graph/centring.cpp
  network/graph/graph.cpp
  network/graph/links.cpp
  network/graph/neighbours.cpp
  network/graph/nodes.cpp
  network/graph/occlusions.cpp
  network/graph/pruning.cpp
  network/graph/rough_walls.cpp
  network/graph/sheets.cpp
  network/graph/territories.cpp
  network/graph/trees.cpp
  network/measure/angles.cpp
  network/measure/columns.cpp
  network/measure/greys.cpp
  network/measure/measures.cpp
  network/measure/point_spread.cpp
  network/measure/radii.cpp
  network/measure/regions.cpp
  network/measure/spans.cpp
  network/measure/tissue.cpp)
add_library(Orisco::core ALIAS orisco_core)
orisco_configure_target(orisco_core)

# Headers are included as "orisco/folder/name.h", here as in an installed copy.
set(include_root ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${include_root})
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/orisco SYMBOLIC)
target_include_directories(orisco_core PUBLIC $<BUILD_INTERFACE:${include_root}>)

target_compile_features(orisco_core PUBLIC cxx_std_17)
target_link_libraries(orisco_core PUBLIC $<BUILD_INTERFACE:Boost::headers> PRIVATE
  FFTW3f::threads hwy::hwy Threads::Threads $<BUILD_INTERFACE:Eigen3::Eigen>
  $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# Lets loops with roots and marked loops use vectors. No OpenMP library is linked.
target_compile_options(orisco_core PRIVATE
  "$<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-fno-math-errno;-fno-trapping-math;-fopenmp-simd>")
# ITK bundles an older Eigen. Under another name, ours cannot be mixed up with it when linking.
target_compile_definitions(orisco_core PRIVATE Eigen=OriscoEigen)

# The public headers. All others may change.
set(public_headers
  numeric/vector3.h
  engine/execution.h
  engine/grid.h
  engine/scan.h
  learn/learn.h
  model/model.h
  network/centerlines.h
  network/network.h
  network/regions.h
  score/enhance.h
  score/score.h
  score/wavelet_image.h
  segment/mask.h
  trace/lumen.h
  trace/trace.h
  vessel/vesselness.h)
file(GLOB theory_headers RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} sphere/*.h zernike/*.h wavelet/*.h)
list(FILTER theory_headers EXCLUDE REGEX detail)
foreach(header IN LISTS public_headers theory_headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/orisco/${folder})
endforeach()
set_target_properties(orisco_core PROPERTIES EXPORT_NAME core)
install(TARGETS orisco_core EXPORT OriscoCore INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
