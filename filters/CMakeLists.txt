find_package(ITK 5.2 REQUIRED COMPONENTS ${ORISCO_ITK_MODULES})

add_library(orisco_filters INTERFACE)
add_library(Orisco::filters ALIAS orisco_filters)
set_target_properties(orisco_filters PROPERTIES EXPORT_NAME filters)
target_include_directories(orisco_filters INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/orisco/filters>)
# Before version 6, ITK's targets do not bring their headers. OriscoConfig.cmake does the same.
target_include_directories(orisco_filters SYSTEM INTERFACE "$<BUILD_INTERFACE:${ITK_INCLUDE_DIRS}>")
target_link_libraries(orisco_filters INTERFACE Orisco::core "$<BUILD_INTERFACE:${ITK_LIBRARIES}>")

install(TARGETS orisco_filters EXPORT OriscoFilters)
install(DIRECTORY ./ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/orisco/filters
  FILES_MATCHING PATTERN "itk*")
