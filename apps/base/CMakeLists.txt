# What the programs share with the Python package. It links to no library of files.
find_package(nlohmann_json 3.9 REQUIRED CONFIG)

add_library(orisco_base STATIC
  memory.cpp option.cpp plugin.cpp record.cpp units.cpp vessel_settings.cpp words.cpp)
orisco_configure_target(orisco_base)
target_compile_definitions(orisco_base PUBLIC ORISCO_VERSION="${PROJECT_VERSION}")
target_include_directories(orisco_base PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(orisco_base PUBLIC Orisco::core PRIVATE nlohmann_json::nlohmann_json
  ${CMAKE_DL_LIBS})
