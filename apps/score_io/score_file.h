#pragma once

#include "io/input.h"
#include "orisco/score/score.h"

namespace orisco::score_io {

/// The NRRD key that holds a score's description.
inline constexpr const char* description_key = "orisco_score";

/// The JSON file that describes a score of this name; none for NRRD.
std::optional<std::filesystem::path> sidecar_of(const std::filesystem::path& score);

/// Throws io::OutputError if a file of that name exists that is no score's description, such as
/// the sidecar that BIDS keeps beside a scan.
void require_replaceable(const std::filesystem::path& sidecar);

/// The settings of an opened score. Throws io::InputError if it is none, or does not fit them.
ScoreSettings settings_of(const io::Input& score, const std::filesystem::path& path);

/// The directions of a text file, with weights. Throws io::InputError.
std::vector<sphere::WeightedDirection> read_directions(const std::filesystem::path& path);

}  // namespace orisco::score_io
