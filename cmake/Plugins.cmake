# The plug-ins that apps/base/plugin.h loads.
set(ORISCO_PLUGIN_BUILD_DIR ${PROJECT_BINARY_DIR}/libexec)

function(orisco_add_plugin name)
  set(target orisco_${name}_plugin)
  add_library(${target} MODULE ${ARGN})
  orisco_configure_target(${target})
  set_target_properties(${target} PROPERTIES
    PREFIX ""
    OUTPUT_NAME orisco-${name}-${PROJECT_VERSION}
    LIBRARY_OUTPUT_DIRECTORY ${ORISCO_PLUGIN_BUILD_DIR})
  target_link_libraries(${target} PRIVATE orisco_base)
  target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL)
  install(TARGETS ${target} DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/orisco)
endfunction()

# Lets a program find the plug-ins. One that is installed names its DESTINATION. It finds them if
# the whole prefix moves, and if it is copied alone.
function(orisco_use_plugins program)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" DESTINATION "")
  add_dependencies(${program} orisco_gdcm_plugin orisco_vtk_plugin)
  set_property(TARGET ${program} APPEND PROPERTY BUILD_RPATH ${ORISCO_PLUGIN_BUILD_DIR})
  # A RUNPATH, unlike an RPATH, is lost where a sanitizer wraps dlopen.
  target_link_options(${program} PRIVATE LINKER:--disable-new-dtags)
  if(arg_DESTINATION)
    set(plugins ${CMAKE_INSTALL_FULL_LIBEXECDIR}/orisco)
    cmake_path(ABSOLUTE_PATH arg_DESTINATION BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
    file(RELATIVE_PATH relative ${arg_DESTINATION} ${plugins})
    set_property(TARGET ${program} APPEND PROPERTY INSTALL_RPATH $ORIGIN/${relative} ${plugins})
  endif()
endfunction()
