find_package(Boost 1.74 REQUIRED CONFIG)
find_package(CLI11 2.1 REQUIRED CONFIG)

add_library(orisco_commands STATIC
  batch.cpp command.cpp common_options.cpp console.cpp failure.cpp help.cpp job.cpp lengths.cpp
  parser.cpp results_folder.cpp scan_names.cpp summary_keeper.cpp
  commands/atlas.cpp commands/centerlines.cpp commands/chosen_settings.cpp
  commands/enhance.cpp commands/glyphs.cpp commands/info.cpp commands/learn.cpp
  commands/network_file.cpp commands/phantom.cpp
  commands/preview.cpp commands/reconstruct.cpp commands/score.cpp commands/segmentation.cpp
  commands/temporary_volume.cpp commands/trace.cpp commands/vessel_options.cpp
  commands/vesselness.cpp
  commands/wavelet_options.cpp commands/wavelets.cpp)
orisco_configure_target(orisco_commands)
target_link_libraries(orisco_commands PUBLIC orisco_io Boost::headers
  PRIVATE orisco_network_io orisco_render orisco_score_io CLI11::CLI11)

add_executable(orisco main.cpp)
orisco_configure_target(orisco)
target_link_libraries(orisco PRIVATE orisco_commands)
orisco_use_plugins(orisco DESTINATION ${CMAKE_INSTALL_BINDIR})
install(TARGETS orisco)
