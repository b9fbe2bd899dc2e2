# The CMake package for other projects, and the Debian package.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Orisco)

configure_package_config_file(cmake/OriscoConfig.cmake.in OriscoConfig.cmake
  INSTALL_DESTINATION ${package_dir})
# What works with one release works with every later one.
write_basic_package_version_file(OriscoConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/OriscoConfig.cmake
  ${PROJECT_BINARY_DIR}/OriscoConfigVersion.cmake
  cmake/FindFFTW3f.cmake
  DESTINATION ${package_dir})
install(EXPORT OriscoCore NAMESPACE Orisco:: DESTINATION ${package_dir})
if(ORISCO_BUILD_FILTERS)
  install(EXPORT OriscoFilters NAMESPACE Orisco:: DESTINATION ${package_dir})
endif()
install(FILES LICENSE README.md DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/orisco)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_NAME orisco)
  set(CPACK_PACKAGE_CONTACT "The Orisco developers")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfftw3-dev, libhwy-dev, libinsighttoolkit5-dev")
  set(CPACK_STRIP_FILES ON)
  include(CPack)
endif()
