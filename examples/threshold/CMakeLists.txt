cmake_minimum_required(VERSION 3.21)
project(Threshold LANGUAGES C CXX)

find_package(Orisco 0.1 REQUIRED)
find_package(ITK REQUIRED COMPONENTS ITKThresholding ITKIONIFTI ITKIONRRD)
if(ITK_VERSION VERSION_LESS 6)
  include(${ITK_USE_FILE})
endif()

add_executable(threshold threshold.cpp)
target_link_libraries(threshold PRIVATE Orisco::filters ${ITK_LIBRARIES})
