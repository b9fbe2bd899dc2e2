# The programs' headers are included as "folder/name.h".
include_directories(${CMAKE_CURRENT_SOURCE_DIR})
add_subdirectory(io)
