# A run that draws loads all of these, so the list is short. None needs a display.
set(vtk_modules
  CommonCore CommonDataModel CommonExecutionModel FiltersCore FiltersSources ImagingCore
  IOImage IOXML RenderingCore RenderingFreeType)
find_package(VTK 9.1 REQUIRED COMPONENTS ${vtk_modules})
list(TRANSFORM vtk_modules PREPEND VTK::)

orisco_add_plugin(vtk geometry.cpp pixels.cpp plugin.cpp vtp.cpp)
target_link_libraries(orisco_vtk_plugin PRIVATE ${vtk_modules})
