#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "orisco/engine/execution.h"
#include "orisco/engine/scan.h"
#include "orisco/model/model.h"
#include "orisco/wavelet/wavelet.h"

namespace orisco {

/// The wavelet of the vesselness measure: rho^2 (1 - rho^2)^4 with a point for a cap.
wavelet::Design vesselness_wavelet();

/// How the orientation score becomes the map.
enum class VesselnessMethod {
  /// By a Model.
  read_out,
  /// By a sum of scales under fixed rules.
  weighted
};

/// What is left unset, of the settings up to `limit` and from `padding` on, is estimated from the
/// scan.
struct VesselnessSettings {
  /// The radii of the vessels sought, in the unit of the spacing.
  std::optional<double> min_radius{};
  std::optional<double> max_radius{};
  /// The relative weights of the scales, spread evenly in octaves from the least radius up.
  /// The read-out completes them to a single 1.
  std::vector<double> weights{};
  /// The standard deviation of white noise that would be as strong as the scan's.
  std::optional<double> noise{};
  /// Whether to take away all that is wider than the vessels, so that its edges do not answer.
  std::optional<bool> remove_background{};
  /// Contrast over the background is cut off here, so that bone does not outshine. May be infinite.
  std::optional<double> limit{};

  /// Seek dark vessels on a bright background.
  bool dark = false;
  /// Clamp the intensities to this range first.
  std::optional<Interval> window{};
  /// Divide the result by this and cap it at 1.
  std::optional<double> contrast{};
  wavelet::Design wavelet = vesselness_wavelet();
  /// Fill vessels whose walls alone are bright. Only the read-out can.
  bool hollow = false;
  /// Voxels of this value take no part, such as the zeros around a stripped brain. NaN for none.
  /// It is looked for only along with the statistics.
  std::optional<double> padding{};
  /// What the read-out takes from the whole scan; docs/method.md lists the numbers.
  std::vector<double> statistics{};
  /// Of the read-out. It is chosen along with the statistics; where those are given without it, it
  /// is "general".
  std::optional<Model> model{};
  /// Asking for one of the weighted measure's own steps sets this too: `weights` without
  /// `statistics`, removing the background, a finite `limit`, or another profile or cap.
  VesselnessMethod method = VesselnessMethod::read_out;

  /// Whether nothing is left to estimate.
  bool is_complete() const {
    return min_radius && max_radius && !weights.empty() && noise && remove_background && limit;
  }
};

/// The results for a box. The views are valid only during the call that gets them.
struct VesselnessMaps {
  /// In the unit of the scan's contrast: about C on the axis of a tube that is C brighter than its
  /// surroundings. Never negative, and zero where voxels take no part.
  View<const float> vesselness;
  /// If asked for: the vessel's radius in the unit of the spacing. Zero where the vesselness is.
  View<const float> radius{};
  /// If asked for: the vessel's unit direction in physical space, with its largest component
  /// positive. Zero where the vesselness is.
  View<const std::array<float, 3>> direction{};
  /// If asked for: the probability, from 0 to 1, that a voxel is vessel. Only the read-out has one.
  View<const float> probability{};
};

struct VesselnessOutput {
  /// Gets the maps piece by piece, on the calling thread. The pieces cover the region once.
  std::function<void(const VesselnessMaps&)> write;
  bool radius = false;
  bool direction = false;
  /// The whole image, if unset.
  std::optional<Box> region{};
  /// Reads and computes less around the region, which then equals the whole only to rounding.
  bool fit_tiles_to_region = false;
  bool probability = false;
};

/// Throws std::invalid_argument, naming the cause, if a setting is invalid or unfit for the grid.
/// The functions below do the same.
void check(const VesselnessSettings& settings, const Grid& grid);

/// The settings with all that was unset estimated, to four digits, from a sample of the scan.
VesselnessSettings complete(const VesselnessSettings& settings, const Scan& scan,
                            const Execution& execution = {});

/// Whether tubes of the other polarity stood out far more than those sought, in the scan that these
/// settings were completed for. If so, `dark` is likely to be wrong. False without statistics.
bool looks_inverted(const VesselnessSettings& settings);

/// Empty, or a line that warns that the scan which these settings were completed for is unlike
/// those that their model learned from. What it learned then counts only in part.
std::string model_warning(const VesselnessSettings& settings, const Grid& grid);

/// Computes the maps, and returns the completed settings. A voxel gets the same bits whichever
/// region is asked for, and however many threads run in however much memory.
VesselnessSettings vesselness(const Scan& scan, const VesselnessSettings& settings,
                              const VesselnessOutput& output, const Execution& execution = {});

/// The vesselness of a whole scan, with x running fastest.
std::vector<float> vesselness(const Scan& scan, const VesselnessSettings& settings = {});

/// The box that vesselness() reads for a region: the whole image unless the settings are complete.
Box vesselness_source(const VesselnessSettings& settings, const Grid& grid, const Box& region);

/// The most working memory that vesselness() takes, in bytes. Throws MemoryShortage if it would.
std::size_t vesselness_memory(const VesselnessSettings& settings, const Grid& grid,
                              const VesselnessOutput& output, const Execution& execution = {});

}  // namespace orisco
