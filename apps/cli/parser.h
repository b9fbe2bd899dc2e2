#pragma once

#include <span>

#include "cli/command.h"

namespace orisco::cli {

/// Reads a command's arguments, which follow its name. Returns nothing if they ask for help.
/// Throws std::invalid_argument for what the table does not allow.
std::optional<Arguments> parse(const Options& options, std::span<const std::string> words);

}  // namespace orisco::cli
