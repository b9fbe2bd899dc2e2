#pragma once

#include "cli/command.h"
#include "orisco/score/score.h"

namespace orisco::cli {

/// The options that describe the wavelets and the directions of a score.
Options wavelet_options();
/// All but --resolution, which may depend on the grid.
ScoreSettings score_settings(const Arguments& arguments);

}  // namespace orisco::cli
