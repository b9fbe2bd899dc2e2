#pragma once

#include <cstdint>
#include <optional>

#include "orisco/engine/grid.h"

namespace orisco::phantom {

enum class Kind { tree, crossing, helix };

struct Settings {
  Kind kind = Kind::tree;
  std::uint32_t seed = 1;
  /// In the unit of the spacing. Unset ends are 1.2 and 5 times the median spacing.
  std::optional<double> min_radius{};
  std::optional<double> max_radius{};
  /// The vessels' intensity above the background of 0.
  double contrast = 100;
  /// The standard deviation of Gaussian noise.
  double noise = 0;
  /// Counts of things that are no vessels: balls and plates as bright as the vessels, and the
  /// curved boundaries of organs, across which the background steps by half the contrast.
  int blobs = 0;
  int plates = 0;
  int edges = 0;
};

/// Throws std::invalid_argument, naming the cause, for invalid settings.
void check(const Settings& settings, const Grid& grid);

/// Fills the image and its truth, which is 1 where vessels cover at least half a voxel. Both span
/// the grid. The vessels depend only on the kind, the seed, the radii and the grid's extent.
void generate(const Settings& settings, const Grid& grid, View<float> image,
              View<std::uint8_t> truth);

}  // namespace orisco::phantom
