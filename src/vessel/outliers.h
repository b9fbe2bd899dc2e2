#pragma once

#include <optional>

#include "orisco/engine/survey/sample.h"

namespace orisco::vessel {

/// Hot voxels and beads may outshine all vessels many times, and would then set the scan's contrast
/// and ring far into it. If the sample has such, lowers it to a ceiling that lies well above all
/// that is long, and returns that value.
std::optional<double> lower_outliers(const engine::Sample& sample);

}  // namespace orisco::vessel
