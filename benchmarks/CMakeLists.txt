orisco_require(libbenchmark-dev benchmark CONFIG)
find_package(FFTW3f REQUIRED)
find_package(hwy REQUIRED CONFIG)
find_package(ITK 5.2 REQUIRED COMPONENTS
  ITKAnisotropicSmoothing ITKConvolution ITKImageFeature ITKIONIFTI)

add_executable(core-benchmark core_benchmark.cpp)
orisco_configure_target(core-benchmark)
target_link_libraries(core-benchmark PRIVATE
  Orisco::core benchmark::benchmark_main FFTW3f::threads hwy::hwy)

add_library(avx2-only MODULE avx2_only.cpp)
orisco_configure_target(avx2-only)
set_target_properties(avx2-only PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
target_link_libraries(avx2-only PRIVATE hwy::hwy)

add_executable(itk-peer itk_peer.cpp)
orisco_configure_target(itk-peer)
target_include_directories(itk-peer SYSTEM PRIVATE ${ITK_INCLUDE_DIRS})
target_link_libraries(itk-peer PRIVATE ${ITK_LIBRARIES})
