add_library(orisco_render STATIC
  toolkit.cpp
  drawing/canvas.cpp
  drawing/chart.cpp
  drawing/outline.cpp
  drawing/projections.cpp
  drawing/sheet.cpp
  drawing/views.cpp
  drawing/window.cpp
  meshes/glyphs.cpp
  meshes/mesh.cpp
  meshes/mesh_file.cpp
  meshes/surface.cpp
  meshes/tube.cpp
  pictures/distributions.cpp
  pictures/lumen_plot.cpp
  pictures/mask_preview.cpp
  pictures/network_preview.cpp
  pictures/preview.cpp
  pictures/wavelet_preview.cpp)
orisco_configure_target(orisco_render)
target_include_directories(orisco_render PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(orisco_render PUBLIC Orisco::core PRIVATE orisco_base)
add_subdirectory(vtk)
