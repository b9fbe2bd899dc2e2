#pragma once

#include <map>
#include <string>

#include "orisco/score/score.h"

/// Score files, as docs/scores.md specifies them.
namespace orisco::score_io {

/// The names that files and options use.
extern const std::map<std::string, ScorePart> part_names;
extern const std::map<std::string, wavelet::Family::Profile> profile_names;
extern const std::map<std::string, wavelet::Cap::Shape> cap_names;

/// JSON, on one line, that leaves nothing to a default. The settings must use a family.
std::string describe(const ScoreSettings& settings, const Grid& grid);

/// Whether the text calls itself a description, of any version.
bool is_description(const std::string& text);

/// Throws std::invalid_argument, with a cause that can follow a file's name, unless the text is a
/// valid description in a version that this program knows.
ScoreSettings parse_description(const std::string& text);

}  // namespace orisco::score_io
