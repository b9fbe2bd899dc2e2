# What the programs share with the Python package. It needs no library.
add_library(orisco_base STATIC
  memory.cpp option.cpp units.cpp vessel_settings.cpp words.cpp)
orisco_configure_target(orisco_base)
target_include_directories(orisco_base PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(orisco_base PUBLIC Orisco::core)
