# Each run of a program loads these, so the list is short. None needs a display.
set(vtk_modules
  CommonCore CommonDataModel CommonExecutionModel FiltersCore FiltersSources ImagingCore
  IOImage IOXML RenderingCore RenderingFreeType)
find_package(VTK 9.1 REQUIRED COMPONENTS ${vtk_modules})
list(TRANSFORM vtk_modules PREPEND VTK::)

add_library(orisco_render STATIC
  canvas.cpp
  chart.cpp
  distributions.cpp
  glyphs.cpp
  lumen_plot.cpp
  mask_preview.cpp
  mesh.cpp
  mesh_file.cpp
  network_preview.cpp
  outline.cpp
  polylines.cpp
  preview.cpp
  projections.cpp
  sheet.cpp
  surface.cpp
  tube.cpp
  views.cpp
  vtp.cpp
  wavelet_preview.cpp
  window.cpp)
orisco_configure_target(orisco_render)
target_include_directories(orisco_render PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(orisco_render PUBLIC Orisco::core PRIVATE orisco_base ${vtk_modules})
