# The programs' headers are included as "folder/name.h".
include_directories(${CMAKE_CURRENT_SOURCE_DIR})
add_subdirectory(io)
add_subdirectory(render)
add_subdirectory(score_io)
add_subdirectory(cli)
add_subdirectory(slicer)
