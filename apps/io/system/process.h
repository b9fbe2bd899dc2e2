#pragma once

#include <vector>

#include "io/system/file.h"

namespace orisco::io {

/// Runs a program with its standard output and error in two files, and waits for it. Returns its
/// exit code, or the negated signal that ended it. Throws std::system_error if it cannot start.
int run_program(const std::vector<std::string>& words, const File& output, const File& errors);

/// Opens /dev/null as each standard stream that is closed. Otherwise the next file to be opened
/// would take that stream's place, and get what is printed.
void occupy_standard_streams();

}  // namespace orisco::io
