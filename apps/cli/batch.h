#pragma once

#include <span>

#include "cli/command.h"
#include "cli/console.h"

/// One command for many scans.
namespace orisco::cli {

/// --out-dir and those that go with it.
Options batch_options();

bool is_batch(const Command& command, std::span<const std::string> words);

/// The command's options, with any number of IN and no OUT.
Options options_of_batch(const Command& command);

/// Runs a job for each scan, and gathers a table if the command has a --summary.
/// If scans failed, it throws a Failure at the end.
void run_batch(const Command& command, const Arguments& arguments, Console& console);

}  // namespace orisco::cli
