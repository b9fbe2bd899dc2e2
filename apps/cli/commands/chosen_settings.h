#pragma once

#include "cli/job.h"
#include "orisco/vessel/vesselness.h"

namespace orisco::cli {

/// The share of the progress bar that choose_settings() takes.
inline constexpr double estimating = 0.05;

/// With what --seed tells.
VesselnessSettings seeded(const VesselnessSettings& settings, const Scan& scan, Job& job);

/// Prints completed settings as options, and warns if they seem not to fit the scan.
void tell_choices(Job& job, const VesselnessSettings& settings, const Grid& grid);

/// Completes the given settings from --seed and from the scan, and tells the user. It fails first
/// if the output would not fit in the memory, less `reserved`.
VesselnessSettings choose_settings(Job& job, const Scan& scan, VesselnessSettings settings,
                                   const VesselnessOutput& output, std::size_t reserved);

/// The options to try if no vessels were found.
std::string advice_if_empty(const VesselnessSettings& settings);

}  // namespace orisco::cli
