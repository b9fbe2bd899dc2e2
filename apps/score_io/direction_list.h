#pragma once

#include <string>
#include <vector>

#include "orisco/numeric/vector3.h"

namespace orisco::score_io {

/// Reads three numbers a line, parted by blanks or commas. `#` starts a comment.
/// Throws std::invalid_argument, naming the line, for anything else.
std::vector<Vector3> parse_direction_list(std::string text);

}  // namespace orisco::score_io
