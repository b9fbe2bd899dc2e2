#pragma once

#include "cli/command.h"

namespace orisco::cli {

/// For a terminal of 80 columns.
std::string overview(const std::vector<Command>& commands);
std::string help(const Command& command);

/// The help of all commands, in Markdown.
std::string reference_page(const std::vector<Command>& commands);

}  // namespace orisco::cli
