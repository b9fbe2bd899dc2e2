#pragma once

#include "cli/job.h"
#include "orisco/vessel/vesselness.h"

namespace orisco::cli {

/// The share of the progress bar that choose_settings() takes.
inline constexpr double estimating = 0.05;

/// Completes the given settings from --seed and from the scan, and tells the user. It fails first
/// if the output would not fit in the memory, less `reserved`.
VesselnessSettings choose_settings(Job& job, const Scan& scan, VesselnessSettings settings,
                                   const VesselnessOutput& output, std::size_t reserved);

/// The options to try if no vessels were found.
std::string advice_if_empty(const VesselnessSettings& settings);

}  // namespace orisco::cli
