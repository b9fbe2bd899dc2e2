#pragma once

#include "cli/command.h"
#include "orisco/engine/grid.h"

namespace orisco::cli {

/// The positional IN, and --mask, as Job::open_scan() reads them.
Option scan_option();
Option mask_option();
/// The options of all commands that read a scan, and of all that compute.
Options reading_options();
Options running_options();

/// The grid of --size and --spacing, for a command that makes an image; a cube by default.
Grid grid_of(const Arguments& arguments, int side);

}  // namespace orisco::cli
