#pragma once

#include "cli/command.h"

namespace orisco::cli {

Command vesselness_command();
Command segment_command();
Command centerlines_command();
Command trace_command();
Command learn_command();
Command enhance_command();
Command score_command();
Command reconstruct_command();
Command wavelets_command();
Command info_command();
Command phantom_command();

}  // namespace orisco::cli
