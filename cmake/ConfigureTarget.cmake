# The language level and warnings that all of the project's targets share.
function(orisco_configure_target target)
  set_target_properties(${target} PROPERTIES
    CXX_STANDARD 20
    CXX_STANDARD_REQUIRED ON
    CXX_EXTENSIONS OFF
    POSITION_INDEPENDENT_CODE ON
    UNITY_BUILD_MODE GROUP)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
      $<$<BOOL:${ORISCO_WARNINGS_AS_ERRORS}>:-Werror>)
  endif()

  # With CMAKE_UNITY_BUILD each folder is one translation unit, so that headers are parsed once.
  # Highway's files include themselves, and stay apart.
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources EXCLUDE REGEX "simd\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()

# As find_package(... REQUIRED), but a failure names the package to install.
macro(orisco_require debian_package name)
  find_package(${name} ${ARGN})
  if(NOT ${name}_FOUND)
    message(FATAL_ERROR "${name} is missing. On Debian, install ${debian_package}.")
  endif()
endmacro()
