# libFuzzer comes with clang; see the fuzz preset. Other compilers only know the target, for linting.
add_executable(parsers_fuzz EXCLUDE_FROM_ALL parsers_fuzz.cpp)
orisco_configure_target(parsers_fuzz)
target_link_libraries(parsers_fuzz PRIVATE orisco_network_io orisco_score_io)
orisco_use_plugins(parsers_fuzz)
target_link_options(parsers_fuzz PRIVATE -fsanitize=fuzzer)
