# The Python package writes networks too, so this links to no library.
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(nlohmann_json 3.9 REQUIRED CONFIG)

add_library(orisco_network_io STATIC
  formats.cpp gathered.cpp graphml.cpp markups.cpp polylines.cpp swc.cpp tables.cpp)
orisco_configure_target(orisco_network_io)
target_link_libraries(orisco_network_io PUBLIC orisco_base
  PRIVATE Boost::headers nlohmann_json::nlohmann_json)
# GCC 12 sees overlapping copies in std::string where there are none (its bug 105329).
target_compile_options(orisco_network_io PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
