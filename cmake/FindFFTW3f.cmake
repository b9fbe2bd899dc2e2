# Finds FFTW in single precision. Defines FFTW3f::threads, which brings the library itself along.
find_path(FFTW3f_INCLUDE_DIR fftw3.h)
find_library(FFTW3f_LIBRARY fftw3f)
find_library(FFTW3f_THREADS_LIBRARY fftw3f_threads)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(FFTW3f
  REQUIRED_VARS FFTW3f_LIBRARY FFTW3f_THREADS_LIBRARY FFTW3f_INCLUDE_DIR
  REASON_FAILURE_MESSAGE "On Debian, install libfftw3-dev.")

if(FFTW3f_FOUND AND NOT TARGET FFTW3f::threads)
  add_library(FFTW3f::threads UNKNOWN IMPORTED)
  set_target_properties(FFTW3f::threads PROPERTIES
    IMPORTED_LOCATION ${FFTW3f_THREADS_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${FFTW3f_INCLUDE_DIR}
    INTERFACE_LINK_LIBRARIES ${FFTW3f_LIBRARY})
endif()
