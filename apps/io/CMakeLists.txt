# Only the libraries under ITK's readers are linked: they can be asked for a header or a plane alone.
find_package(ITK 5.2 REQUIRED COMPONENTS ITKNrrdIO)
find_package(PNG REQUIRED)
find_package(TIFF REQUIRED)
find_package(Threads REQUIRED)
# GDCM's own package insists on its programs and language bindings.
find_path(GDCM_INCLUDE_DIR gdcmReader.h PATH_SUFFIXES gdcm-3.0 gdcm-3.2 REQUIRED)
foreach(part MSFF DSED Common)
  find_library(GDCM_${part}_LIBRARY gdcm${part} REQUIRED)
  list(APPEND gdcm_libraries ${GDCM_${part}_LIBRARY})
endforeach()
find_path(NIFTI_INCLUDE_DIR nifti/nifti2.h REQUIRED)
find_path(ISAL_INCLUDE_DIR isa-l/igzip_lib.h REQUIRED)
find_library(ISAL_LIBRARY isal REQUIRED)

add_library(orisco_io STATIC
  dicom.cpp
  dicom_file.cpp
  dicom_layout.cpp
  dicom_pixels.cpp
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
  png_file.cpp
  raw.cpp
  regrid.cpp
  samples.cpp
  slice_positions.cpp
  stack.cpp
  store.cpp
  tiff_description.cpp
  tiff_file.cpp
  voxels.cpp
  words.cpp)
orisco_configure_target(orisco_io)
target_include_directories(orisco_io PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_include_directories(orisco_io SYSTEM PRIVATE
  ${ITKNrrdIO_INCLUDE_DIRS} ${GDCM_INCLUDE_DIR} ${NIFTI_INCLUDE_DIR} ${ISAL_INCLUDE_DIR})
target_link_libraries(orisco_io
  PUBLIC Orisco::core
  PRIVATE ${ITKNrrdIO_LIBRARIES} ${gdcm_libraries} ${ISAL_LIBRARY} PNG::PNG TIFF::TIFF Threads::Threads)

# GDCM's inline assertions would abort on a damaged file where it can otherwise be refused.
target_compile_definitions(orisco_io PRIVATE NDEBUG)
