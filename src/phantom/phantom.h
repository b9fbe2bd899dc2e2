#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "orisco/engine/grid.h"
#include "orisco/network/network.h"

namespace orisco::phantom {

/// `ct` is a tree in an organ of 100 HU that holds a dense lesion, with fat at -100, lung at -900
/// and ribs at 900 right beside it.
enum class Kind { tree, crossing, helix, ct, mesh, stenosis, aneurysm };

struct Settings {
  Kind kind = Kind::tree;
  std::uint32_t seed = 1;
  /// In the unit of the spacing. Unset ends are 1.2 and 5 times the median spacing.
  std::optional<double> min_radius{};
  std::optional<double> max_radius{};
  /// The vessels' intensity above their background: if unset 100, and 45 in a CT.
  std::optional<double> contrast{};
  /// The standard deviation of Gaussian noise: if unset 0, and 15 in a CT.
  std::optional<double> noise{};
  /// Counts of things that are no vessels: balls and plates as bright as the vessels, and the
  /// curved boundaries of organs, across which the background steps by half the contrast.
  int blobs = 0;
  int plates = 0;
  int edges = 0;
};

/// Throws std::invalid_argument, naming the cause, for invalid settings.
void check(const Settings& settings, const Grid& grid);

/// Voxels, with x running fastest.
struct Phantom {
  std::vector<float> image;
  /// 1 where vessels cover at least half a voxel.
  std::vector<float> truth;
  /// 0 outside the organ of a CT, 2 in the thinnest vessels, 3 in junctions, and 1 elsewhere.
  std::vector<float> regions;
};

/// The vessels depend only on the kind, the seed, the radii and the grid's extent.
Phantom generate(const Settings& settings, const Grid& grid);

/// The centrelines of the vessels that generate() draws.
Network true_network(const Settings& settings, const Grid& grid);

}  // namespace orisco::phantom
