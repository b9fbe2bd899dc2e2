#pragma once

#include "cli/job.h"
#include "orisco/vessel/vesselness.h"

namespace orisco::cli {

/// The options that say which vessels to look for, and where.
Options vessel_options();

/// The settings that those options give, before anything is estimated.
VesselnessSettings given_settings(const Arguments& arguments, const Grid& grid,
                                  LengthFormat format);

/// The options that would repeat completed settings.
NamedValues chosen_options(const VesselnessSettings& settings, LengthFormat format);

/// The box of --region; the whole grid without it.
Box region_of(const Arguments& arguments, const Grid& grid);

}  // namespace orisco::cli
