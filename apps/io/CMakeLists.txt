# Only the libraries under ITK's readers are linked: they can be asked for a header or a plane alone.
find_package(ITK 5.2 REQUIRED COMPONENTS ITKMetaIO ITKNrrdIO)
find_package(nlohmann_json 3.9 REQUIRED CONFIG)
find_package(PNG REQUIRED)
orisco_require(libpugixml-dev pugixml CONFIG)
find_package(TIFF REQUIRED)
find_package(Threads REQUIRED)
find_path(NIFTI1_INCLUDE_DIR nifti1.h HINTS ${ITK_INCLUDE_DIRS} PATH_SUFFIXES nifti REQUIRED)
find_path(ISAL_INCLUDE_DIR isa-l/igzip_lib.h REQUIRED)
find_library(ISAL_LIBRARY isal REQUIRED)

add_library(orisco_io STATIC
  folder.cpp formats.cpp input.cpp mask.cpp
  segments.cpp output.cpp
  dicom/codestream.cpp dicom/dicom.cpp dicom/dicom_file.cpp
  dicom/dicom_layout.cpp dicom/dicom_pixels.cpp dicom/slice_positions.cpp dicom/volumes.cpp
  image/raw.cpp image/regrid.cpp image/samples.cpp image/source.cpp image/voxels.cpp
  itk/itk.cpp
  meta_image/meta_image.cpp
  nifti/geometry.cpp nifti/nifti.cpp
  nrrd/nrrd.cpp nrrd/nrrd_text.cpp
  slices/png_file.cpp slices/slices.cpp
  system/file.cpp system/gzip.cpp system/header_lines.cpp system/pending_file.cpp
  system/process.cpp system/store.cpp
  tiff/imagej.cpp tiff/ome.cpp tiff/scanimage.cpp tiff/shaped.cpp tiff/stack.cpp
  tiff/tiff_description.cpp tiff/tiff_file.cpp tiff/writer.cpp)
orisco_configure_target(orisco_io)
target_include_directories(orisco_io SYSTEM PRIVATE
  ${ITKMetaIO_INCLUDE_DIRS} ${ITKNrrdIO_INCLUDE_DIRS} ${NIFTI1_INCLUDE_DIR}
  ${ISAL_INCLUDE_DIR})
target_link_libraries(orisco_io
  PUBLIC orisco_base
  PRIVATE ${ITKMetaIO_LIBRARIES} ${ITKNrrdIO_LIBRARIES} ${ISAL_LIBRARY}
    nlohmann_json::nlohmann_json PNG::PNG pugixml::pugixml TIFF::TIFF Threads::Threads)

add_subdirectory(dicom/gdcm)

# Where the converter lies: from any program of the build, and from the installed ones.
set(converter_folder ${CMAKE_INSTALL_LIBEXECDIR}/orisco)
set(places ../libexec/read-with-itk)
foreach(folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/orisco/slicer)
  file(RELATIVE_PATH place ${folder} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/orisco/read-with-itk)
  string(APPEND places :${place})
endforeach()
target_compile_definitions(orisco_io PRIVATE ORISCO_CONVERTER_PLACES="${places}")
add_subdirectory(itk/converter)
add_dependencies(orisco_io read-with-itk)
