# Only the libraries under ITK's readers are linked: they can be asked for a header or a plane alone.
find_package(ITK 5.2 REQUIRED COMPONENTS ITKNrrdIO)
find_package(Threads REQUIRED)
find_path(NIFTI_INCLUDE_DIR nifti/nifti2.h REQUIRED)
find_path(ISAL_INCLUDE_DIR isa-l/igzip_lib.h REQUIRED)
find_library(ISAL_LIBRARY isal REQUIRED)

add_library(orisco_io STATIC
  file.cpp
  formats.cpp
  geometry.cpp
  gzip.cpp
  input.cpp
  memory.cpp
  meta_image.cpp
  nifti.cpp
  nrrd.cpp
  output.cpp
  pending_file.cpp
  raw.cpp
  regrid.cpp
  samples.cpp
  store.cpp
  voxels.cpp
  words.cpp)
orisco_configure_target(orisco_io)
target_include_directories(orisco_io PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_include_directories(orisco_io SYSTEM PRIVATE
  ${ITKNrrdIO_INCLUDE_DIRS} ${NIFTI_INCLUDE_DIR} ${ISAL_INCLUDE_DIR})
target_link_libraries(orisco_io
  PUBLIC Orisco::core
  PRIVATE ${ITKNrrdIO_LIBRARIES} ${ISAL_LIBRARY} Threads::Threads)
