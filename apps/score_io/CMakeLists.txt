find_package(Boost 1.74 REQUIRED CONFIG)
find_package(nlohmann_json 3.9 REQUIRED CONFIG)

add_library(orisco_score_io STATIC description.cpp direction_list.cpp score_file.cpp)
orisco_configure_target(orisco_score_io)
target_link_libraries(orisco_score_io PUBLIC orisco_io PRIVATE Boost::headers nlohmann_json::nlohmann_json)
