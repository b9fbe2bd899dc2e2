# GDCM's own package insists on its programs and language bindings.
find_path(GDCM_INCLUDE_DIR gdcmReader.h PATH_SUFFIXES gdcm-3.0 gdcm-3.2 REQUIRED)
foreach(part MSFF DSED Common)
  find_library(GDCM_${part}_LIBRARY gdcm${part} REQUIRED)
  list(APPEND gdcm_libraries ${GDCM_${part}_LIBRARY})
endforeach()

orisco_add_plugin(gdcm attributes.cpp header.cpp plugin.cpp)
target_include_directories(orisco_gdcm_plugin SYSTEM PRIVATE ${GDCM_INCLUDE_DIR})
target_link_libraries(orisco_gdcm_plugin PRIVATE orisco_io ${gdcm_libraries})
# GDCM's inline assertions would abort on a damaged file where it can otherwise be refused.
target_compile_definitions(orisco_gdcm_plugin PRIVATE NDEBUG)
