find_package(FFTW3f REQUIRED)
find_package(GTest REQUIRED CONFIG)
find_package(hwy REQUIRED CONFIG)
include(GoogleTest)

add_library(orisco_test_support STATIC support/files.cpp support/images.cpp)
orisco_configure_target(orisco_test_support)
target_include_directories(orisco_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(orisco_test_support PRIVATE ORISCO_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(orisco_test_support PUBLIC Orisco::core GTest::gmock)

# One test program from all the *_test.cpp files of some folders.
function(orisco_add_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;LINK")
  list(TRANSFORM arg_FOLDERS APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS ${arg_FOLDERS})
  add_executable(${name} ${sources})
  orisco_configure_target(${name})
  # Optimising the tests themselves would take longer than running them.
  target_compile_options(${name} PRIVATE -O1)
  target_link_libraries(${name} PRIVATE orisco_test_support GTest::gtest_main ${arg_LINK})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  gtest_discover_tests(${name} DISCOVERY_TIMEOUT 60)
endfunction()

orisco_add_tests(core_tests FOLDERS engine lumen score vessel phantom LINK FFTW3f::threads hwy::hwy)
orisco_add_tests(theory_tests FOLDERS numeric sphere zernike wavelet)
orisco_add_tests(segment_tests FOLDERS segment network LINK hwy::hwy)
if(ORISCO_BUILD_FILTERS)
  orisco_add_tests(filter_tests FOLDERS filters LINK Orisco::filters)
  # The filters' headers promise to compile as C++17.
  set_target_properties(filter_tests PROPERTIES CXX_STANDARD 17)

  # A test builds the example as an outside project. This target only shows it to the linter.
  add_library(example OBJECT EXCLUDE_FROM_ALL ../examples/threshold/threshold.cpp)
  orisco_configure_target(example)
  target_link_libraries(example PRIVATE Orisco::filters)
endif()
if(ORISCO_BUILD_APPS)
  # VTK's own readers check the files.
  set(vtk_modules CommonCore CommonDataModel IOGeometry IOImage IOPLY IOXML)
  find_package(VTK REQUIRED COMPONENTS ${vtk_modules})
  list(TRANSFORM vtk_modules PREPEND VTK::)
  orisco_add_tests(render_tests FOLDERS render LINK orisco_render ${vtk_modules})
  orisco_use_plugins(render_tests)

  find_package(PNG REQUIRED)
  find_package(TIFF REQUIRED)
  orisco_add_tests(io_tests FOLDERS io score_io LINK orisco_score_io PNG::PNG TIFF::TIFF ZLIB::ZLIB)
  target_include_directories(io_tests SYSTEM PRIVATE ${NIFTI1_INCLUDE_DIR})
  orisco_use_plugins(io_tests)
  add_subdirectory(fuzz)
endif()
