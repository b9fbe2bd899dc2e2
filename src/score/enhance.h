#pragma once

#include <functional>
#include <optional>

#include "orisco/engine/execution.h"
#include "orisco/engine/scan.h"

namespace orisco {

struct EnhanceSettings {
  /// How much is taken for noise: 0 changes nothing, and above 1 faint structures start to go.
  double strength = 1;
  /// The standard deviation of white noise that would be as strong as the scan's.
  /// If unset, it is estimated from a sample of the scan.
  std::optional<double> noise{};
};

struct EnhanceOutput {
  /// Gets the result piece by piece, on the calling thread. The view is valid during the call.
  std::function<void(View<const float>)> write;
  /// The whole image, if unset.
  std::optional<Box> region{};
};

/// The settings with the noise estimated, to four digits, if it was unset.
/// Throws std::invalid_argument, naming the cause, if one is invalid; so do the functions below.
EnhanceSettings complete(const EnhanceSettings& settings, const Scan& scan,
                         const Execution& execution = {});

/// Takes noise from a scan and keeps its vessels, their crossings, and its intensities. Voxels that
/// take no part become NaN. Returns the completed settings. A voxel gets the same bits for any
/// region, threads and memory.
EnhanceSettings enhance(const Scan& scan, const EnhanceSettings& settings,
                        const EnhanceOutput& output, const Execution& execution = {});

/// The box that enhance() reads for a region: the whole image unless the noise is set.
Box enhance_source(const EnhanceSettings& settings, const Grid& grid, const Box& region);

/// The most working memory that enhance() takes, in bytes. Throws MemoryShortage if it would.
std::size_t enhance_memory(const EnhanceSettings& settings, const Grid& grid,
                           const Execution& execution = {});

}  // namespace orisco
