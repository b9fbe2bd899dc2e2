add_library(orisco_slicer STATIC description.cpp module.cpp)
orisco_configure_target(orisco_slicer)
target_link_libraries(orisco_slicer PUBLIC orisco_commands)

# Slicer tries every program in a module folder, so the modules get one of their own.
set(folder ${PROJECT_BINARY_DIR}/slicer)
foreach(module OriscoVesselness OriscoCenterlines OriscoTrace OriscoLearn OriscoScore OriscoEnhance)
  add_executable(${module} main.cpp)
  orisco_configure_target(${module})
  target_compile_definitions(${module} PRIVATE ORISCO_MODULE="${module}")
  target_link_libraries(${module} PRIVATE orisco_slicer)
  set_target_properties(${module} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${folder})
  add_custom_command(TARGET ${module} POST_BUILD
    COMMAND ${module} --xml > ${folder}/${module}.xml
    BYPRODUCTS ${folder}/${module}.xml)
  orisco_use_plugins(${module} DESTINATION ${CMAKE_INSTALL_LIBDIR}/orisco/slicer)
  install(TARGETS ${module} DESTINATION ${CMAKE_INSTALL_LIBDIR}/orisco/slicer)
  install(FILES ${folder}/${module}.xml DESTINATION ${CMAKE_INSTALL_LIBDIR}/orisco/slicer)
endforeach()
