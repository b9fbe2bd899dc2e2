# libFuzzer comes with clang. Configure with CXX=clang++, then build and run parsers_fuzz.
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  # The parsers are compiled again here, so that the fuzzer sees their branches.
  set(parsers io/memory.cpp io/tiff_description.cpp io/words.cpp)
  list(TRANSFORM parsers PREPEND ${PROJECT_SOURCE_DIR}/apps/)
  add_executable(parsers_fuzz EXCLUDE_FROM_ALL parsers_fuzz.cpp ${parsers})
  orisco_configure_target(parsers_fuzz)
  target_include_directories(parsers_fuzz PRIVATE
    ${PROJECT_SOURCE_DIR}/apps ${PROJECT_BINARY_DIR}/include)
  set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_compile_options(parsers_fuzz PRIVATE -O1 -g ${sanitizers})
  target_link_options(parsers_fuzz PRIVATE ${sanitizers})
endif()
