find_package(ITK 5.2 REQUIRED COMPONENTS
  ITKIOBMP ITKIOBioRad ITKIOBruker ITKIOGE ITKIOGIPL ITKIOHDF5 ITKIOJPEG ITKIOMINC ITKIOMRC
  ITKIOMeta ITKIONRRD ITKIOStimulate ITKIOVTK)

add_executable(read-with-itk main.cpp)
orisco_configure_target(read-with-itk)
target_include_directories(read-with-itk SYSTEM PRIVATE ${ITK_INCLUDE_DIRS})
target_compile_options(read-with-itk PRIVATE
  "$<$<CXX_COMPILER_ID:Clang>:--include=${PROJECT_SOURCE_DIR}/cmake/itk_under_clang.h>")
target_link_libraries(read-with-itk PRIVATE orisco_base ${ITK_LIBRARIES})
set_target_properties(read-with-itk PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec)
install(TARGETS read-with-itk DESTINATION ${converter_folder})
